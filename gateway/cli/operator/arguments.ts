import { InvalidArgumentError } from 'commander';

export function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('Expected a whole number of up to 9 digits.');
  return Number(text);
}

/** `emdh7 c3300` is EMDH7 C3300. */
export function symbol(text: string): string {
  return text.trim().toUpperCase().replace(/\s+/g, ' ');
}

export function orderId(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError("Expected an order's id, which is a whole number.");
}
