import type { z } from 'zod';
import type { Note } from '../../facts/history.js';
import { InputError } from '../../platform/input-error.js';
import type { Gateway } from '../gateway.js';
import type { Running } from '../running.js';

export interface Call<Query = unknown, Body = unknown> {
  server: Running;
  gateway: Gateway;
  /** The caller's login and role. */
  by: string;
  role: string;
  /** What stands for the part of the path in braces. */
  parameter: string;
  query: Query;
  body: Body;
}

/** The handler checks each request by these schemas, and the OpenAPI description is made from the same ones. */
export interface Route<Query = unknown, Body = unknown, Answer = unknown> {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH';
  path: string;
  /** The operation's id in the description. */
  name: string;
  summary: string;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  answer: z.ZodType<Answer>;
  run(call: Call<Query, Body>): NoInfer<Answer | Promise<Answer>>;
}

/** Holds `run` to the types of the schemas beside it. */
export function route<Query, Body, Answer>(definition: Route<Query, Body, Answer>): Route {
  return definition;
}

/** Journals and logs who did it. */
export function done(
  { gateway, by }: Call,
  action: Note['action'],
  details: object,
  result: string,
): { result: string } {
  gateway.engine.note({ action, by, ...details });
  gateway.log.info({ action, by, details }, result);
  return { result };
}

/** Unknown options have always been ignored. But one that was meant to hold an action back must not let it through. */
export function refuseNearMisses(unknownKeys: string[]): void {
  const slip = unknownKeys.find((key) => /^(dry|onl|if.?version)/i.test(key));
  if (slip !== undefined) throw new InputError(`nothing was done: "${slip}" is not an option here, or is misspelt`);
}
