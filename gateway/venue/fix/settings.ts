export const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'] as const;

export interface ResetSchedule {
  /** HH:MM or HH:MM:SS. */
  readonly time: string;
  readonly timeZone: string;
  /** Without it, the reset is daily. */
  readonly day?: (typeof WEEKDAYS)[number];
}

/** Paths of PEM files, relative to the config file. */
export interface TlsSettings {
  readonly ca?: string;
  readonly cert?: string;
  readonly key?: string;
  readonly serverName?: string;
}

/** Fields written as `TAG=VALUE`. They are a list so that a repeating group keeps its order. */
export type FieldList = readonly string[];

export interface SessionTags {
  readonly header: FieldList;
  readonly logon: FieldList;
}

export interface FixedTags extends SessionTags {
  /** On orders, replaces, cancels and status requests. */
  readonly request: FieldList;
  /** On orders and replaces. */
  readonly order: FieldList;
  readonly replace: FieldList;
  /** By name. On orders, replaces and cancels, in place of the same tag from a list above. */
  readonly accounts: Readonly<Record<string, FieldList>>;
  readonly logins: Readonly<Record<string, FieldList>>;
  /** Tags that the broker does not take on these messages. */
  readonly omit: { readonly cancel: readonly number[]; readonly status: readonly number[] };
}

export const INSTRUMENT_KINDS = ['future', 'spread', 'btic', 'option'] as const;

export type InstrumentKindName = (typeof INSTRUMENT_KINDS)[number];

/** How the broker knows a product: for each kind of instrument, fields with placeholders. */
export type BrokerProduct = Readonly<Partial<Record<InstrumentKindName, FieldList>>> & { readonly priceScale?: number };

export interface SessionSettings {
  readonly host: string;
  readonly port: number;
  readonly senderCompId: string;
  readonly targetCompId: string;
  readonly version: '4.2' | '4.4';
  readonly tls: boolean | TlsSettings;
  readonly usernameEnv?: string;
  readonly passwordEnv?: string;
  /** 96 is RawData. Without it the tag follows from the version. */
  readonly passwordTag?: 96 | 554;
  readonly heartbeatSeconds: number;
  readonly reset?: ResetSchedule;
  readonly resetOnLogon: boolean;
  readonly tags: SessionTags;
}

export interface DropCopySettings extends SessionSettings {
  /** New orders are rejected while it is down. */
  readonly required: boolean;
}

export interface FixSettings extends SessionSettings {
  readonly kind: 'fix';
  readonly statusTimeoutMs: number;
  readonly maxStatusRequests: number;
  readonly clOrdIdPrefix: string;
  /** A power of ten. */
  readonly priceScale: number;
  readonly symbols: Readonly<Record<string, string>>;
  readonly accounts: Readonly<Record<string, string>>;
  readonly products: Readonly<Record<string, BrokerProduct>>;
  readonly tags: FixedTags;
  readonly bookOtherFills: boolean;
  readonly dropCopy?: DropCopySettings;
}

/** A record's own entry, so that a name such as `constructor` finds nothing. */
export function entryOf<T>(record: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}

/** Of a field written as `TAG=VALUE`. */
export function tagOf(field: string): number {
  return parseInt(field);
}
