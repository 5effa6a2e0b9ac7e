// FIX's tag=value encoding, written from the specification and sharing no code with the link. `|` stands for SOH.

export type Fields = Record<number, string>;

export function frame(body: string, beginString = 'FIX.4.4'): Buffer {
  const text = `8=${beginString}|9=${Buffer.byteLength(body)}|${body}`.replaceAll('|', '\x01');
  const sum = Buffer.from(text).reduce((total, byte) => total + byte, 0);
  return Buffer.from(`${text}10=${String(sum % 256).padStart(3, '0')}\x01`);
}

/** A message from the broker. `fields` starts with its type, as in `35=0|112=A`. */
export function fromBroker(sequence: number, fields: string, beginString?: string, target = 'FIRM'): Buffer {
  const [type, ...rest] = fields.split('|');
  const time = new Date().toISOString().replaceAll('-', '').replace('T', '-').slice(0, -1);
  return frame([type, `49=BROKER|56=${target}`, `34=${sequence}`, `52=${time}`, ...rest, ''].join('|'), beginString);
}

/** Cuts what the link sends into messages, and throws if a length or a checksum is wrong. */
export class StrictReader {
  private pending = '';

  read(chunk: Uint8Array): string[] {
    this.pending += Buffer.from(chunk).toString().replaceAll('\x01', '|');
    const messages = this.pending.match(/.*?\|10=\d{3}\|/gsy) ?? [];
    this.pending = this.pending.slice(messages.join('').length);
    for (const message of messages) {
      const [, beginString, body] = /^8=(FIX\.4\.[24])\|9=\d+\|(35=.*\|)10=\d{3}\|$/s.exec(message) ?? [];
      const expected = body && frame(body, beginString).toString().replaceAll('\x01', '|');
      if (message !== expected) throw new Error(`Badly framed: ${message}`);
    }
    return messages;
  }
}

export function fieldsOf(message: string): Fields {
  const fields = message.split('|').slice(0, -1);
  return Object.fromEntries(fields.map((field) => [parseInt(field), field.slice(field.indexOf('=') + 1)]));
}
