// zod would compile its checks with `new Function`, which the window's content security policy forbids.
import { z } from 'zod'

z.config({ jitless: true })
