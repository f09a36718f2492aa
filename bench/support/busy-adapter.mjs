// An SLCAN adapter on a pseudo-terminal that hears so many numbered frames a second, for so many seconds.
import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import { setTimeout as delay } from 'node:timers/promises'

const [path, perSecond, seconds] = process.argv.slice(2)
const NODES = 64
const socat = spawn('socat', [`pty,raw,echo=0,link=${path}`, 'stdio'], { stdio: ['pipe', 'pipe', 'inherit'] })
process.on('SIGTERM', () => process.exit())
process.on('exit', () => socat.kill())

async function flood() {
  const [startMs, total] = [performance.now(), Number(perSecond) * Number(seconds)]
  for (let sent = 0; sent < total; await delay(5)) {
    const due = Math.min(total, ((performance.now() - startMs) * Number(perSecond)) / 1000)
    let lines = ''
    for (; sent < due; sent++)
      lines += `t${(0x181 + (sent % NODES)).toString(16)}8${String(sent).padStart(16, '0')}\r`
    socat.stdin.write(lines)
  }
}

socat.stdout.on('data', (/** @type {Buffer} */ bytes) => {
  socat.stdin.write(String(bytes).replace(/[^\r]/g, ''))
  if (bytes.includes('O')) void flood()
})
while (!existsSync(path)) await delay(10)
console.log('ready')
