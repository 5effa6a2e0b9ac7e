// The feed's thread.
import { parentPort, workerData } from 'node:worker_threads';
import { LiveLink } from './link.js';
import type { LiveSettings } from './messages.js';

const link = new LiveLink(workerData as LiveSettings, (delivery) => parentPort?.postMessage(delivery));
parentPort?.on('message', () => link.answered());
