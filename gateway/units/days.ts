export const DAY_MS = 86_400_000;

/** The same day is asked for thousands of times in a row. */
let last = { day: 0, date: '1970-01-01' };

/** A day counted from 1970-01-01, as YYYY-MM-DD. */
export function dateOfDay(day: number): string {
  if (day !== last.day) last = { day, date: new Date(day * DAY_MS).toISOString().slice(0, 10) };
  return last.date;
}

/** NaN unless the text is a real date, written YYYY-MM-DD. */
export function dayOfDate(date: string): number {
  const day = /^\d{4}-\d\d-\d\d$/.test(date) ? Date.parse(date) / DAY_MS : NaN;
  return !Number.isNaN(day) && dateOfDay(day) === date ? day : NaN;
}
