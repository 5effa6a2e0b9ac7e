// A feed of your own: TICKGATE_TOKEN=$(cat tokens/feed.token) node feed.mjs EMDH7 < lines of "bid ask"
import { createInterface } from 'node:readline';
import { connectFeed } from 'tickgate/client';

const feed = await connectFeed({ url: process.env.TICKGATE_URL, token: process.env.TICKGATE_TOKEN });
feed.on('refused', (event, reason) => console.error(`${event.type} refused: ${reason}`));
for await (const line of createInterface(process.stdin)) {
  const [bid, ask] = line.trim().split(/\s+/);
  feed.send({ type: 'quote', symbol: process.argv[2], bid, ask });
}
await feed.close();
