declare module 'modbus-serial/utils/crc16' {
  export default function crc16(bytes: Buffer): number
}
