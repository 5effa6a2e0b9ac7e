import type { VendorEvent } from '../../market/events.js';
import { InputError } from '../../platform/input-error.js';
import { Calendar } from '../../rulebook/calendar.js';
import { Book, BookFlag, Header, RecordType } from '../dbn/layout.js';
import { noticeOf } from '../dbn/messages.js';
import { DbnReader } from '../dbn/reader.js';
import { Translator } from '../dbn/translator.js';
import { CatchUp } from './catch-up.js';
import { fieldsOf, loginLine, subscriptionLines } from './control.js';
import type { LiveSettings } from './messages.js';

const MOST_LINE_BYTES = 4096;
const MOST_HELD_EVENTS = 1_000_000;

const enum SystemCode {
  Heartbeat = 0,
  SlowReader = 2,
  ReplayDone = 3,
}

const enum ErrorCode {
  WrongKey = 1,
  KeyDeactivated = 2,
  UnknownSymbol = 4,
  LastKnown = 8,
}

/** The vendor will not take this key, so it is no use trying again. */
export class KeyRefused extends InputError {}

export interface SessionHost {
  write(text: string): void;
  emit(event: VendorEvent): void;
  warn(text: string): void;
}

/** One connection's protocol, without its socket. `receive` throws an InputError when the connection must end. */
export class LiveSession {
  isLoggedIn = false;
  records = 0;
  /** The vendor's time of the latest word that shows how current the stream is. Infinity if that had none. */
  upToMs = Infinity;

  private line = '';
  private catchUp: CatchUp | undefined;
  private readonly reader = new DbnReader((offset) => `the stream at offset ${offset}`);
  private readonly translator: Translator;

  constructor(
    private readonly settings: Omit<LiveSettings, 'host' | 'port'>,
    private readonly host: SessionHost,
  ) {
    this.catchUp = new CatchUp(new Calendar(settings.calendar));
    this.translator = new Translator(settings.products, (event) =>
      this.catchUp ? this.catchUp.add(event) : host.emit(event),
    );
  }

  get isLive(): boolean {
    return this.catchUp === undefined;
  }

  receive(chunk: Buffer): void {
    const { reader } = this;
    reader.append(this.isLoggedIn ? chunk : this.readLines(chunk));
    while (reader.next()) {
      const { type } = reader;
      if (this.records++ === 0) this.translator.symbology.addMappings(reader.metadata?.mappings ?? []);
      if (type === RecordType.System) this.takeNotice();
      else if (type === RecordType.Error) this.takeError();
      else this.translator.take(reader);
      this.followTime();
    }
    if ((this.catchUp?.tape.size ?? 0) > MOST_HELD_EVENTS) throw new InputError("the day's replay did not end");
  }

  /** What is not a quote or a trade may be old news, and so can only move the time on. */
  private followTime(): void {
    const { reader, upToMs } = this;
    const { type, receivedMs } = reader;
    if (type <= RecordType.TopOfBook) {
      if (!(reader.u8(Book.Flags) & BookFlag.Snapshot)) this.upToMs = receivedMs;
    } else if (this.isLive && receivedMs > (upToMs === Infinity ? 0 : upToMs)) this.upToMs = receivedMs;
  }

  /** Returns what follows the last line. */
  private readLines(chunk: Buffer): Buffer {
    let at = 0;
    while (!this.isLoggedIn && at < chunk.length) {
      const end = chunk.indexOf('\n', at) + 1 || chunk.length;
      this.line += chunk.toString('latin1', at, (at = end));
      if (this.line.length > MOST_LINE_BYTES) throw new InputError("that is not Databento's protocol");
      if (!this.line.endsWith('\n')) break;
      this.takeLine(fieldsOf(this.line));
      this.line = '';
    }
    return chunk.subarray(at);
  }

  private takeLine({ cram, success, error = 'no reason was given' }: Partial<Record<string, string>>): void {
    if (cram !== undefined) this.host.write(loginLine(cram, this.settings.key));
    if (success === undefined) return;
    if (success !== '1')
      throw /\blimit|too many|try again/i.test(error) ? new InputError(error) : new KeyRefused(error);
    this.isLoggedIn = true;
    this.host.write(subscriptionLines(this.settings.products));
  }

  private takeNotice(): void {
    const { text, code } = noticeOf(this.reader);
    const isUncoded = code === undefined || code === 255;
    if (code === SystemCode.SlowReader) this.host.warn(text);
    if (code === SystemCode.ReplayDone || (isUncoded && /^Finished .*replay/i.test(text))) this.finishReplay(text);
    else if (code === SystemCode.Heartbeat || (isUncoded && text === 'Heartbeat'))
      this.upToMs = this.reader.timeMs(Header.EventTime) || Infinity;
  }

  private finishReplay(text: string): void {
    const { catchUp } = this;
    catchUp?.finishOne(text);
    if (!catchUp?.isDone) return;
    this.catchUp = undefined;
    for (const event of catchUp.events()) this.host.emit(event);
  }

  /**
   * The vendor hangs up after an error that is fatal, so one of an unknown kind needs only to be told. It goes on after
   * skipping records, but a halt may have been among them, and only a new session catches up.
   */
  private takeError(): void {
    const { text, code = 255 } = noticeOf(this.reader);
    if (code === ErrorCode.WrongKey || code === ErrorCode.KeyDeactivated) throw new KeyRefused(text);
    if (code !== ErrorCode.UnknownSymbol && code <= ErrorCode.LastKnown) throw new InputError(text);
    this.host.warn(text);
  }
}
