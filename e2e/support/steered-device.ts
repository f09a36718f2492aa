import { once } from 'node:events'
import ModbusRTU from 'modbus-serial'
import { freePort } from './fixtures'

/** A Modbus server that is not Ferrule's, whose words and bits a test sets, and which it can unplug. */
export async function steeredDevice() {
  const port = await freePort()
  const words = new Array(20).fill(0)
  const bits = new Array(20).fill(false)
  const outside = () => {
    throw { modbusErrorCode: 2 }
  }
  const vector = {
    getHoldingRegister: (at) => (typeof words[at] === 'function' ? words[at]() : (words[at] ?? outside())),
    getCoil: (at) => bits[at] ?? outside(),
  }
  let server = null
  const plug = async () => {
    server = new ModbusRTU.ServerTCP(vector, { host: '127.0.0.1', port })
    server.on('socketError', () => {})
    await once(server, 'initialized')
  }
  await plug()
  return {
    port,
    link: `tcp://127.0.0.1:${port}`,
    words,
    bits,
    plug,
    unplug: () => new Promise((closed) => server.close(closed)),
  }
}
