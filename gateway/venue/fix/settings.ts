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

/** Fields written as `TAG=VALUE`. They are lists so that a repeating group keeps its order. */
export interface FixedTags {
  readonly header: readonly string[];
  readonly logon: readonly string[];
  /** On orders, replaces, cancels and status requests. */
  readonly request: readonly string[];
  /** On orders and replaces only. */
  readonly order: readonly string[];
}

export interface FixSettings {
  readonly kind: 'fix';
  readonly host: string;
  readonly port: number;
  readonly senderCompId: string;
  readonly targetCompId: string;
  readonly version: '4.2' | '4.4';
  readonly tls: boolean | TlsSettings;
  readonly usernameEnv?: string;
  readonly passwordEnv?: string;
  readonly heartbeatSeconds: number;
  readonly reset?: ResetSchedule;
  readonly resetOnLogon: boolean;
  readonly statusTimeoutMs: number;
  readonly clOrdIdPrefix: string;
  /** A power of ten. */
  readonly priceScale: number;
  readonly symbols: Readonly<Record<string, string>>;
  readonly accounts: Readonly<Record<string, string>>;
  readonly tags: FixedTags;
}
