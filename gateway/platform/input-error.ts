/** A fault in something the user gave us. Its message names the place and the cause, and is shown without a stack. */
export class InputError extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Call first in a `catch` around code that can reach a module. A trap is a broken invariant, and ends the process. */
export function rethrowTrap(error: unknown): void {
  if (error instanceof WebAssembly.RuntimeError) throw error;
}

const FILE_FAULTS: Record<string, string | undefined> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a directory',
  EACCES: 'permission is denied',
};

export function unreadable(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const cause = FILE_FAULTS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
  return new InputError(`cannot read ${path}: ${cause}`);
}
