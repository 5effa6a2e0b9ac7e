export interface OutputOptions {
  json?: boolean;
}

/** Control characters, and the marks that reorder text. Either could make a terminal show something that is not so. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** The escapes are JSON's, so a line of JSON stays valid and keeps its meaning. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Prints one line of JSON for a program, or the lines for a person. */
export function print({ json }: OutputOptions, data: unknown, lines: string[]): void {
  console.log((json ? [JSON.stringify(data)] : lines).map(printable).join('\n'));
}

type Cell = string | number | undefined;

/** Rows as aligned lines. A column of figures is set to the right. */
export function table(rows: Cell[][]): string[] {
  const texts = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? figure(cell) : printable(cell ?? ''))));
  const columns = texts[0].map((_title, i) => ({
    width: texts.reduce((widest, row) => Math.max(widest, row[i].length), 0),
    figures: texts.length > 1 && texts.slice(1).every((row) => /^[-\d,.]*%?$/.test(row[i])),
  }));
  const align = (text: string, i: number) => text[columns[i].figures ? 'padStart' : 'padEnd'](columns[i].width);
  return texts.map((row) => row.map(align).join('  ').trimEnd());
}

export function figure(value: number): string {
  return value.toLocaleString('en-US');
}

/** 2027-02-16 09:00:00 Chicago */
export function chicagoTime(epochMs: number): string {
  return `${new Date(epochMs).toLocaleString('sv-SE', { timeZone: 'America/Chicago' })} Chicago`;
}
