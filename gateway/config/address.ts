import { BlockList, isIP } from 'node:net';

export interface Address {
  host: string;
  port: number;
}

export const ADDRESS_FORM = 'expected HOST:PORT, such as "127.0.0.1:9400" or "[::1]:9400"';

export function parseAddress(text: string): Address | undefined {
  const match = /^(?:\[([0-9a-f:.]+)\]|([\w.-]+)):(\d{1,5})$/i.exec(text);
  return match && Number(match[3]) <= 0xffff ? { host: match[1] ?? match[2], port: Number(match[3]) } : undefined;
}

export function formatAddress({ host, port }: Address): string {
  return isIP(host) === 6 ? `[${host}]:${port}` : `${host}:${port}`;
}

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8);
loopback.addAddress('::1', 'ipv6');

export function isLoopback(host: string): boolean {
  const address = host.replace(/^\[(.*)\]$/, '$1');
  const version = isIP(address);
  return version === 0 ? host === 'localhost' : loopback.check(address, version === 4 ? 'ipv4' : 'ipv6');
}
