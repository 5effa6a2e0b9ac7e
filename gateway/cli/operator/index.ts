import type { Command } from 'commander';

export function addOperatorCommands(program: Command): void {
  program
    .command('token')
    .description('make a fresh token, and the hash of it that goes in the config')
    .action(async () => {
      const { createHash, randomBytes } = await import('node:crypto');
      const token = randomBytes(32).toString('base64url');
      console.log(`token: ${token}\ntokenSha256: ${createHash('sha256').update(token).digest('hex')}`);
    });
}
