import {
  Composer,
  type CST,
  type Document,
  isPair,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  Parser,
  type Scalar,
  visit,
  type YAMLMap,
} from 'yaml';
import { InputError } from '../platform/input-error.js';

const MOST_DEPTH = 64;
/** Keys whose values are names, and keys of lists or maps of names. YAML would read the name 00123 as the number 123. */
const NAME_KEYS = ['owner', 'senderCompId', 'targetCompId', 'tokenSha256'];
const NAMES_KEYS = ['accounts', 'symbols'];

export interface Yaml {
  document: Document;
  placeAt: (offset: number) => string;
}

export function parseYaml(text: string, path: string): Yaml {
  const lineCounter = new LineCounter();
  const placeAt = (offset: number): string => `${path} line ${lineCounter.linePos(offset).line}`;
  // The library's own search for a repeated key takes seconds in a map of 10,000 accounts.
  const composer = new Composer({ merge: true, stringKeys: true, uniqueKeys: false });
  const [document, ...more] = composer.compose(tokensOf(text, lineCounter, placeAt), true, text.length);
  const [error] = document.errors;
  if (error) throw new InputError(`${placeAt(error.pos[0])}: ${error.message}`);
  if (more.length > 0) throw new InputError(`${placeAt(more[0].range[0])}: expected one YAML document, found a second`);
  visit(document, {
    Map: (_key, map) => refuseRepeatedKey(map, placeAt),
    Scalar: (_key, scalar, ancestors) => keepName(scalar, ancestors),
  });
  return { document, placeAt };
}

/** It looks at the depth as it goes, so that a file nested without end is refused at once. */
function* tokensOf(text: string, lineCounter: LineCounter, placeAt: Yaml['placeAt']): Generator<CST.Token> {
  const parser = new Parser(lineCounter.addNewLine);
  lineCounter.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > MOST_DEPTH)
      throw new InputError(`${placeAt(parser.offset)}: nested over ${MOST_DEPTH} levels deep`);
  }
  yield* parser.end();
}

function refuseRepeatedKey({ items }: YAMLMap, placeAt: Yaml['placeAt']): void {
  const seen = new Set<unknown>();
  for (const { key } of items) {
    if (!isScalar(key)) continue;
    if (seen.has(key.value)) throw new InputError(`${placeAt(key.range?.[0] ?? 0)}: Map keys must be unique`);
    seen.add(key.value);
  }
}

function keepName(scalar: Scalar, ancestors: readonly unknown[]): void {
  if (typeof scalar.value !== 'number' && typeof scalar.value !== 'boolean') return;
  const isUnder = (node: unknown, keys: string[]): boolean =>
    isPair(node) && isScalar(node.key) && keys.includes(String(node.key.value));
  const parent = ancestors.at(-1);
  if (isUnder(parent, NAME_KEYS) || isUnder(ancestors.at(isSeq(parent) ? -2 : -3), NAMES_KEYS))
    scalar.value = scalar.source;
}
