import { Temporal } from 'temporal-polyfill';
import { type ResetSchedule, WEEKDAYS } from './settings.js';

/** The first scheduled reset after a time. */
export function nextResetMs(schedule: ResetSchedule | undefined, afterMs: number): number {
  if (schedule === undefined) return Infinity;
  const { time, timeZone, day } = schedule;
  const first = Temporal.Instant.fromEpochMilliseconds(afterMs).toZonedDateTimeISO(timeZone).toPlainDate();
  for (let date = first; ; date = date.add({ days: 1 })) {
    const atMs = date.toZonedDateTime({ timeZone, plainTime: time }).epochMilliseconds;
    if (atMs > afterMs && (day === undefined || day === WEEKDAYS[date.dayOfWeek - 1])) return atMs;
  }
}
