import { defineConfig } from '@playwright/test'

export default defineConfig({
  testDir: 'e2e',
  // Windows on one display share its focus and clipboard, so only those with an Xvfb each can run side by side.
  workers: process.env.FERRULE_TEST_XVFB ? 3 : 1,
  fullyParallel: true,
  timeout: 120_000,
  expect: { timeout: 15_000 },
  forbidOnly: true,
  reporter: 'list',
  use: { actionTimeout: 15_000 },
})
