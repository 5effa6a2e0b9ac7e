import type { OutsideEvent } from '../../engine/risk-engine.js';
import { CloseCode } from '../../wire/codes.js';
import { decode, encode } from '../../wire/frames.js';
import { messageOf } from '../../platform/input-error.js';
import { type Peer, Session } from './session.js';

/** Each message of feed.proto has the name and fields of the event that it carries. */
type FeedEvent = { event?: string } & Record<string, object>;

export interface FeedSink {
  /** Any frame that parses shows that the feed is alive, unless it says otherwise. */
  feedHeard(isAlive: boolean): void;
  /** Returns the reason if it is refused. `undefined` is an event that this release does not know. */
  feedEvent(event: OutsideEvent | undefined, by: string): string | undefined;
}

export class FeedSession extends Session {
  constructor(
    name: string,
    peer: Peer,
    private readonly sink: FeedSink,
    onEnd: (code: CloseCode | undefined, reason: string) => void,
  ) {
    super(name, peer, onEnd);
  }

  protected receive(frame: Uint8Array): void {
    let parsed: { events: FeedEvent[]; id: number; sourceDown: boolean };
    try {
      parsed = decode('FeedFrame', frame);
    } catch (error) {
      return this.close(CloseCode.Unparsable, `not a FeedFrame: ${messageOf(error)}`);
    }
    const { events, id: frameId, sourceDown } = parsed;
    this.sink.feedHeard(!sourceDown);
    const refusals: { index: number; reason: string }[] = [];
    events.forEach((message, index) => {
      const type = message.event;
      if (type === 'heartbeat') return;
      const event = type === undefined ? undefined : ({ ...message[type], type } as OutsideEvent);
      const reason = this.sink.feedEvent(event, this.name);
      if (reason !== undefined) refusals.push({ index, reason });
    });
    if (frameId !== 0 || refusals.length > 0)
      this.send(encode('FeedReply', { refusals, frameId: frameId || undefined }));
  }
}
