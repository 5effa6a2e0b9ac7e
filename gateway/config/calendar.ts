import { z } from 'zod';
import type { CalendarOverrides } from '../rulebook/calendar.js';
import { date } from './time.js';

const override = z.preprocess(
  (value) => (typeof value === 'string' ? { kind: value } : value),
  z.strictObject({
    kind: z.enum(['regular', 'earlyClose', 'holiday', 'closed']),
    close: z
      .string()
      .regex(/^((0[3-9]|1[0-5]):[0-5]\d|16:00)$/, { error: 'expected a time from "03:00" to "16:00"' })
      .optional(),
    unscheduled: z.boolean().optional(),
  }),
);

export const calendarSchema: z.ZodType<CalendarOverrides> = z.record(date, override).default({});
