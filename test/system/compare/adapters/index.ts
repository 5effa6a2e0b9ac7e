// An adapter is all that knows a build's modules. Given the URL of its dist/gateway/, it resolves to a function:
//
//     start({ configPath, disk, clock, defer, venue }) -> gateway
//
// It recovers a gateway from `disk`, a MemoryDisk, and starts it. It throws if the gateway refuses to start. Unless the
// config names the simulator, the gateway calls `venue.frame(bytes)` at each flush with what the websocket link would
// send, or `venue.instruction(fields)` for each instruction: whichever of the two the venue has. The gateway has:
//
//     openRouter(login, peer, after), openFeed(login, peer)    -> { message(bytes, isBinary), closedByPeer() }
//     admin(request, response)                                 the admin listener
//     linkChanged(state)                                       0 is down, 1 congested and 2 up
//     venueEvent(fields), venueFrame(bytes)                    one VenueEvent with its texts as strings; a VenueFrame
//     whenJournalled(callback)                                 as a venue link asks it
//     tick(), retry(), snapshot()                              what the server's timers and second thread do
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { pino } from 'pino';
import { INSTRUCTION_FIELDS } from '../protocol.js';
import { compiledLayout, readerClass, readerFunction, typeScriptLayout } from './layouts.js';

export async function adapt(folder) {
  const dist = join(folder, 'dist', 'gateway');
  const load = (path) => import(pathToFileURL(join(dist, `${path}.js`)).href);
  const { Access, GatewayProcess, makeLink, frameLink } = await (
    existsSync(join(dist, 'bridge')) ? compiledLayout : typeScriptLayout
  )(load);
  const { loadConfig, readInputs } = await load('config/load');
  const { VenueEvent } = await load('engine/instruction');
  const { Compactor } = await load('journal/compaction');
  const { adminHandler } = await load('server/admin/handler');
  const { Gateway } = await load('server/gateway');
  const readerFor = await (existsSync(join(dist, 'venue/websocket/event-reader.js')) ? readerClass : readerFunction)(
    load,
  );
  const { decode } = await load('wire/frames');

  const addReloader = existsSync(join(dist, 'server/reload')) ? await reloaderAdder(load) : undefined;

  function eventOf({ kind, loginId, orderId, execId = '', refExecId = '', text = '', ...numbers }) {
    const event = Object.assign(new VenueEvent().begin(kind, loginId, orderId), numbers);
    for (const [name, value] of Object.entries({ execId, refExecId, text })) event[name].set(value);
    return event;
  }

  return function start({ configPath, disk, clock, defer, venue }) {
    const config = loadConfig(configPath);
    const log = pino({}, { write() {} });
    let host;
    const link = {
      ...(venue.frame ? frameLink(venue.frame, () => host) : instructionLink(venue.instruction)),
      start: (given) => (host = given),
    };
    const gateway = new Gateway(config, readInputs(config), {
      disk,
      clock,
      log,
      defer,
      makeLink: (ledger) => (config.venue.kind === 'simulator' ? makeLink(config, ledger) : link),
    });
    // A process without its sockets, timers and thread.
    const parts = {
      gateway,
      configPath,
      access: new Access(config, log),
      door: { isShut: false },
      reloading: Promise.resolve(),
    };
    const server = Object.assign(Object.create(GatewayProcess.prototype), parts);
    addReloader?.(server);
    const compactor = new Compactor(disk, { capacity: config.capacity, retainDays: config.journal.retainDays });
    gateway.start();
    return {
      openRouter: (login, peer, after) => gateway.sessions.openRouter(login, peer, after),
      openFeed: (login, peer) => gateway.sessions.openFeed(login, peer),
      admin: adminHandler(server),
      linkChanged: (state) => host.linkChanged(state),
      venueEvent: (fields) => host.receive(eventOf(fields)),
      venueFrame(bytes) {
        for (const message of decode('VenueFrame', bytes).events) host.receive(readerFor(host)(message));
      },
      whenJournalled: (callback) => host.whenJournalled(callback),
      tick: () => gateway.tick(),
      retry: () => gateway.retry(),
      snapshot: () => compactor.compact(clock.nowMs),
    };
  };
}

/** A build that reloads in slices, from another process, is made to do so at once and in this one. */
async function reloaderAdder(load) {
  const { loadConfig, readInputs } = await load('config/load');
  const { Reloader } = await load('server/reload/reloader');
  const { Slicer } = await load('server/slicer');
  const read = ({ configPath }) => ({ config: loadConfig(configPath), inputs: readInputs(loadConfig(configPath)) });
  return (server) => {
    const { gateway, configPath } = server;
    const slicer = new Slicer({ resume: () => gateway.advance(), pause: () => gateway.pipeline.schedule() }, Infinity);
    const [reader, onConfig] = [{ read, markApplied() {} }, (config) => server.follow(config)];
    Object.assign(server, { slicer, reloader: new Reloader({ gateway, slicer, reader, configPath, onConfig }) });
  };
}

function instructionLink(take) {
  return {
    send: (instruction) => take(Object.fromEntries(INSTRUCTION_FIELDS.map((name) => [name, instruction[name]]))),
    flush() {},
  };
}
