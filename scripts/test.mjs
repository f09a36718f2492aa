import { build, installPackages, npm, run, say } from './setup.mjs'
import { prepareTools } from './test-tools.mjs'

installPackages()
const tools = prepareTools()
const missing = Object.keys(tools).filter((name) => !tools[name])
const skipNotice = `Missing: ${missing.join(', ')}. The tests that need them are skipped.`
if (missing.length > 0) say(skipNotice)
if (missing.length > 0 && process.env.CI === 'true') {
  say('With CI=true a skip is a failure.')
  process.exit(1)
}

/** @type {import('node:child_process').SpawnSyncOptions} */
const options = {
  stdio: 'inherit',
  env: {
    ...process.env,
    // No test uses TLS, and with this set Node 20 reads every certificate at each of hundreds of starts.
    NODE_EXTRA_CA_CERTS: undefined,
    FERRULE_TEST_MISSING: missing.join(','),
    FERRULE_TEST_ELECTRON: tools.electron,
    FERRULE_TEST_CHROMIUM: tools.chromium,
    FERRULE_TEST_XVFB: tools.xvfb?.endsWith('Xvfb') ? tools.xvfb : undefined,
    FERRULE_TEST_PYTHON: tools.pymodbus,
  },
}

/** @returns {boolean} whether the end-to-end tests passed */
function endToEnd() {
  build()
  return run(process.execPath, ['node_modules/@playwright/test/cli.js', 'test'], options)
}

const passed =
  npm(['run', 'lint'], options) &&
  npm(['run', 'typecheck'], options) &&
  run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run'], options) &&
  endToEnd()
if (missing.length > 0) say(skipNotice)
process.exit(passed ? 0 : 1)
