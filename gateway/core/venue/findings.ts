// What the event in hand has shown that a person should hear of.
import { Finding } from '../codes';

let found = 0;

export function find(finding: Finding): void {
  found |= finding;
}

/** Finding bits, until the next event. */
export function findings(): i32 {
  return found;
}

export function forgetFindings(): void {
  found = 0;
}
