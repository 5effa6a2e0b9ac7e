// TICKGATE_TOKEN=... node first-order.mjs
import { connect } from 'tickgate/client';

const gateway = await connect({ url: process.env.TICKGATE_URL, token: process.env.TICKGATE_TOKEN });
gateway.on('execution', ({ orderId, kind, leavesQuantity }) => console.log(orderId, kind, leavesQuantity, 'left'));

const [account] = gateway.accounts();
const verdict = await gateway.order({ account, symbol: 'EMDH7', side: 'buy', quantity: 1, price: '3300.10' });
console.log(verdict.id, verdict.verdict === 'forwarded' ? 'forwarded' : verdict.explanation);
setTimeout(() => gateway.close(), 500);
