import { fromBroker } from '../../fix/tag-value.js';

/** The acceptor's side of a FIX session. It keeps its messages while nobody is logged on. */
export class BrokerSession {
  sent = [];
  expected = 1;
  held = new Map();
  isLoggedOn = false;
  /** Bytes on their way to the gateway. */
  outgoing = [];

  constructor(
    readonly habits,
    readonly take,
  ) {}

  /** One that is lost uses up its number, and is gap-filled. */
  send(fields, isLost = false) {
    this.sent.push(isLost ? '' : fields);
    if (this.isLoggedOn && !isLost) this.post(this.sent.length, fields);
  }

  hangUp() {
    Object.assign(this, { isLoggedOn: false, held: new Map(), outgoing: [] });
  }

  receive(message) {
    const [type, sequence] = [message[35], Number(message[34])];
    if (type === '4') return this.skipTo(Number(message[36]));
    if (sequence < this.expected) throw new Error(`the gateway used sequence number ${sequence} twice`);
    if (type === 'A') this.isLoggedOn = true;
    if (type === 'A') this.send('35=A|98=0|108=30');
    if (type === '2') this.resend(Number(message[7]));
    if (sequence > this.expected && this.held.size === 0) this.send(`35=2|7=${this.expected}|16=0`);
    this.held.set(sequence, message);
    this.skipTo(this.expected);
  }

  skipTo(next) {
    for (; this.expected < next || this.held.has(this.expected); this.expected++) {
      const message = this.held.get(this.expected);
      this.held.delete(this.expected);
      if (!message || (this.expected < next && !this.habits.keepsHeldRequests)) continue;
      if (message[35] === '1') this.send(`35=0|112=${message[112]}`);
      else if ('DFGH'.includes(message[35])) this.take(message);
    }
  }

  resend(first) {
    for (let sequence = first; sequence <= this.sent.length; sequence++) {
      const original = this.sent[sequence - 1];
      const again = /^35=[89j]/.test(original) ? original : `35=4|123=Y|36=${sequence + 1}`;
      this.post(sequence, again.replace('|', '|43=Y|122=20270112-00:00:00|'));
    }
  }

  post(sequence, fields) {
    this.outgoing.push(fromBroker(sequence, fields, `FIX.${this.habits.version}`));
  }
}
