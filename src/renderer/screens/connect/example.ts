export const EXAMPLE_LINK = 'sim:oven'
