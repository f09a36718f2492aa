import { checkCanopen } from '@shared/canopen/plan/checks'
import { parseLink } from '@shared/link/link-spec'
import { checkController, sortFindings } from '@shared/project/check-project'
import { controllerAt } from '@shared/project/connections'
import type { Finding } from '@shared/project/finding'
import type { Project } from '@shared/project/project'
import type { Command } from 'commander'
import { surveyMachine } from '../../../services/hardware/compare'
import { type LinkOptions, withLink, withLinkOptions } from '../linked'
import { projectFrom } from '../project-source'
import type { Terminal } from '../terminal'

export function addCheckCommand(program: Command, terminal: Terminal): void {
  withLinkOptions(program.command('check <project>'))
    .description('check a project, an example or a vendor’s file; exits 1 if it has errors')
    .option('--link <link>', 'also compare it with this machine, by reading only')
    .action(async (source: string, options: LinkOptions & { link?: string }) => {
      const { project } = await projectFrom(source)
      const atDesk = project.controllers.flatMap((controller) =>
        [...checkController(project, controller), ...checkCanopen(project, controller)].map((finding) =>
          project.controllers.length > 1
            ? { ...finding, where: `${controller.name}: ${finding.where}` }
            : finding,
        ),
      )
      const onSite = options.link === undefined ? [] : await compare(terminal, project, options.link, options)
      const findings = sortFindings([...atDesk, ...onSite])
      const lines = findings.map(
        ({ severity, where, message }) => `${severity.padEnd(9)}${where}: ${message}`,
      )
      terminal.result({ findings }, lines.join('\n') || 'Nothing to report.')
      if (findings.some(({ severity }) => severity === 'error')) process.exitCode = 1
    })
}

function compare(
  terminal: Terminal,
  project: Project,
  link: string,
  options: LinkOptions,
): Promise<Finding[]> {
  const saved = project.connections.find(({ name }) => name === link)
  const controller = controllerAt(project, parseLink(saved?.link ?? link))
  return withLink(
    terminal,
    link,
    { ...options, project },
    {
      run: async ({ connection: { session } }) => {
        await session.identity()
        return (await surveyMachine(session, controller, 'urgent')).findings
      },
    },
  )
}
