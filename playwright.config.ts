import { defineConfig } from '@playwright/test'

const HURRIED = /(log-file|tuning-methods|wizard)\.spec\.ts$/

export default defineConfig({
  testDir: 'e2e',
  // Windows on one display share its focus and clipboard, so only those with an Xvfb each can run side by side.
  workers: process.env.FERRULE_TEST_XVFB ? 3 : 1,
  // A window on a hurried simulation takes all the time it can get. Two at once starve each other.
  projects: [
    { name: 'hurried', testMatch: HURRIED, workers: 1 },
    { name: 'others', testIgnore: HURRIED },
  ],
  fullyParallel: true,
  timeout: 120_000,
  expect: { timeout: 15_000 },
  forbidOnly: true,
  reporter: 'list',
  use: { actionTimeout: 15_000 },
})
