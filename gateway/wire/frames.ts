import { messageType } from './schema.js';

/** Decodes a message of proto/ to plain values. A 64-bit value past 2^53 loses digits, so test it with isSafeInteger. */
export function decode<T>(name: string, bytes: Uint8Array): T {
  const type = messageType(name);
  return type.toObject(type.decode(bytes), { longs: Number, defaults: true, oneofs: true }) as T;
}

export function encode(name: string, message: object): Uint8Array {
  return messageType(name).encode(message).finish();
}
