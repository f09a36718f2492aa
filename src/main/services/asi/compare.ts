import { busesOf } from '@shared/asi/buses'
import { DIAGNOSES, diagnose, slaveFaults } from '@shared/asi/diagnosis'
import { toProblem } from '@shared/problem'
import { error, type Finding, warning } from '@shared/project/finding'
import type { Controller } from '@shared/project/project'
import type { Session } from '../../controller/session'
import { AsiBus } from './bus'

/** Each planned bus against what its master finds. */
export async function compareBuses(session: Session, controller: Controller): Promise<Finding[]> {
  const findings: Finding[] = []
  for (const { position, slaves } of busesOf(controller).filter((bus) => bus.slaves.length > 0)) {
    const where = `AS-i ${position}`
    try {
      const status = diagnose(slaves, await new AsiBus(session, position).read())
      for (const { title, remedy } of status.notes) findings.push(error(where, `${title} ${remedy}`))
      for (const { address, diagnosis } of slaveFaults(status))
        findings.push(
          error(
            `${where}, slave ${address}`,
            `${DIAGNOSES[diagnosis].title}. ${DIAGNOSES[diagnosis].evidence}`,
          ),
        )
    } catch (failure) {
      findings.push(warning(where, `Not compared. ${toProblem(failure).title}`))
    }
  }
  return findings
}
