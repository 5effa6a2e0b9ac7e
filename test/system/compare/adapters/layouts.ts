// What differs between builds. `frameLink` makes the sending half of a link that passes on one frame at each flush.

export async function compiledLayout(load) {
  return {
    ...(await load('server/access/access')),
    ...(await load('server/gateway-process')),
    ...(await load('server/startup/links')),
    frameLink(take) {
      const parts = [];
      return {
        sendFrame: (bytes, start, end) => parts.push(bytes.slice(start, end)),
        flush: () => parts.length > 0 && take(Buffer.concat(parts.splice(0))),
      };
    },
  };
}

/** For builds whose order path is all TypeScript. */
export async function typeScriptLayout(load) {
  const { InstructionWriter } = await load('venue/websocket/instruction-writer');
  return {
    ...(await load('server/access')),
    GatewayProcess: (await load('server/server')).Server,
    ...(await load('server/links')),
    frameLink(take, hostOf) {
      let writer;
      return {
        send: (instruction) => (writer ??= new InstructionWriter(hostOf())).write(instruction),
        flush: () => writer?.out.length > 0 && take(writer.out.take()),
      };
    },
  };
}

/** These two give a host's way of reading a venue's message. */
export async function readerClass(load) {
  const { EventReader } = await load('venue/websocket/event-reader');
  return (host) => (message) => new EventReader(host).read(message);
}

export async function readerFunction(load) {
  const { readEvent } = await load('venue/websocket/messages');
  const { VenueEvent } = await load('engine/instruction');
  return () => (message) => readEvent(message, new VenueEvent());
}
