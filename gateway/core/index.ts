// The core's door. The build makes the TypeScript side of each function and struct from what is exported here.

// The order path: a frame comes in, its records are sealed and journalled, and then they are dispatched.
export { decideAlone, decideRest, takeFrame } from './intake';
export { receiveEvent } from './venue/receive';
export { findings } from './venue/findings';
export { appendRecord, discard, seal } from './records/log';
export { withdrawUnwritten } from './ledger/withdrawal';
export { dispatch, loginAt } from './dispatch';
export { lastReleased, openOutbox, takeReports, takeWaitingLogin } from './output/outboxes';

// What the engine does unasked.
export { cancelOrder, expireSome, reconcile, retryRefusedCancels } from './venue/sweeps';
export { bustDisrupted } from './venue/trades';
export { commitBooking } from './ledger/commit';
export { countInMarked, countOutMarked, recount } from './totals/count';
export { followAllPrices, followPrices, settleProfit } from './totals/profit';
export { awaitAllPrices, awaitedAfter } from './totals/awaited-marks';

// Settings.
export { layOut } from './layout';
export { grant, mayUse, revokeGrants } from './checks/grants';
export { forgetRepeats } from './checks/pace';
export { nameAccount, nameInstrument } from './output/names';

// The journal and its snapshots.
export { intactBytes } from './records/stored';
export { applyStored } from './ledger/recovery';
export { hasRoomForReport, reportAgain } from './output/reports-again';
export { addPosition } from './ledger/positions';
export { addFill, fillInTurn } from './ledger/fills';
export { addEnded, endedCount, endedOfAge, findEnded } from './ledger/ended-orders';

// Looking things up.
export * from './rows';
export { findOrder } from './ledger/orders';
export { findPosition, firstHolder, heldExpiredAfter, positionRoom } from './ledger/positions';
export { lowerNanosOf, upperNanosOf } from './market/instruments';
export { accountNeedsKill, modesOf, ownerNeedsKill } from './totals/parties';
export { rejectionOfAge } from './output/statistics';

// The two ends of the path on their own, for tests and benchmarks.
export { readFrame } from './frames/read-frame';
export { checksum } from './records/checksum';
export { writeExecutionReport, writeVerdict } from './output/reports';
export { writeInstruction } from './output/instructions';
