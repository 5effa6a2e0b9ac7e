type Code =
  /** The arguments are wrong, and nothing was sent. */
  | 'INVALID_ARGUMENT'
  /** The gateway never got the request, and never will. */
  | 'NOT_SENT'
  /** The request was sent, and the client closed before its verdict came. It may be working. */
  | 'OUTCOME_UNKNOWN'
  | 'UNREACHABLE'
  /** The gateway does not accept the token, or no longer does. */
  | 'UNAUTHORIZED'
  /** The gateway takes no connection just now: it has too many, or has seen too many failed logins. */
  | 'REFUSED'
  /** Another connection of the same login took over. */
  | 'SUPERSEDED'
  /** The gateway does not have the reports after the sequence asked for. */
  | 'CANNOT_RESUME'
  | 'PROTOCOL';

/** Every failure of the client. A rejected order is not one: it is a verdict. */
export class TickgateError extends Error {
  override readonly name = 'TickgateError';

  constructor(
    readonly code: Code,
    message: string,
    /** Of OUTCOME_UNKNOWN: the id to look for among the verdicts of a resumed connection. */
    readonly requestId?: number,
  ) {
    super(message);
  }
}
