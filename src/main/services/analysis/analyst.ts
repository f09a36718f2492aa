import { analyseLog } from '@shared/log/analyse-log'
import { analyse } from '@shared/pid/analysis'
import { predict } from '@shared/pid/gains/predict'
import { advisePeriod, proposeGains } from '@shared/pid/gains/propose'
import { convertLog } from '@shared/trend/from-log'

/** The calculations that are too slow to share a thread with polling. */
export const JOBS = { analyse, analyseLog, proposeGains, advisePeriod, predict, convertLog }

export type Jobs = typeof JOBS
export type JobName = keyof Jobs

export interface Analyst {
  run<Name extends JobName>(name: Name, ...inputs: Parameters<Jobs[Name]>): Promise<ReturnType<Jobs[Name]>>
}

/** Works on the calling thread. */
export const inlineAnalyst: Analyst = {
  run: async (name, ...inputs) => Reflect.apply(JOBS[name], undefined, inputs),
}
