export const EXAMPLE_LINK = 'sim:oven'
export const ANALOG_EXAMPLE_LINK = 'sim:analog-panel'
export const ASI_EXAMPLE_LINKS = { healthy: 'sim:asi-conveyor', faulty: 'sim:asi-faults' }
export const CANOPEN_EXAMPLE_LINK = 'sim:canopen-drive'
