import { constants, setPriority } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../wire/input-error.js';
import { compact, type CompactionSettings } from './compaction.js';
import { directoryDisk } from './disk.js';

const { dataDir, settings } = workerData as { dataDir: string; settings: CompactionSettings };

// Only on Linux is a priority the thread's own. Elsewhere this would slow the orders too.
if (process.platform === 'linux') setPriority(constants.priority.PRIORITY_LOW);

// This thread then idles, so without a collection it would hold a second ledger or two until the next snapshot.
setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc') as () => void;

parentPort?.on('message', () => {
  try {
    compact(directoryDisk(dataDir), settings, Date.now());
    parentPort?.postMessage(undefined);
  } catch (error) {
    parentPort?.postMessage(messageOf(error));
  }
  collectGarbage();
});
