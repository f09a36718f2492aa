import { z } from 'zod'

// zod probes for `eval` as schemas are defined, which the content security policy forbids and reports.
z.config({ jitless: true })
