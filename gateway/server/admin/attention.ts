// What needs a person, for the top of the console and of `tickgate status`.
import { OrderFlag } from '../../core/codes.js';
import type { RiskEngine } from '../../engine/risk-engine.js';
import type { DatedNote } from '../../facts/history.js';
import { missingReferences } from '../../market/views.js';
import { listRows } from '../../platform/list-rows.js';
import type { Work } from '../../platform/work.js';
import { dateOfDay } from '../../units/days.js';
import type { Concern } from '../../wire/admin-api.js';
import type { Gateway } from '../gateway.js';
import { noteText } from './note-text.js';

/** The sequence of the last dispute that an operator has marked as checked. */
export const CHECKED_FACT = 'disputes/checked';

const MOST_DISPUTES_SHOWN = 5;

export function* attention(gateway: Gateway): Work<Concern[]> {
  const { engine } = gateway;
  let cancels = 0;
  yield* engine.ledger.orders.walk(({ flags }) => (cancels += flags & OrderFlag.CancelWanted ? 1 : 0));
  return [
    ...stoppages(gateway),
    ...(cancels > 0 ? [unconfirmed(cancels)] : []),
    ...disputes(engine),
    ...engine.market
      .differences()
      .map(({ text }): Concern => ({ kind: 'mismatch', text: `Mismatch with the exchange. ${text}.` })),
    ...references(engine),
    ...leftovers(engine),
  ];
}

export function openDisputes({ ledger: { history, facts } }: RiskEngine): DatedNote[] {
  const checked = facts.get<number>(CHECKED_FACT) ?? 0;
  return history.disputes.filter(({ sequence }) => sequence > checked);
}

/** A venue or a feed that is away between sessions is no news. */
function* stoppages({ engine: { conditions, market }, pipeline, link }: Gateway): Generator<Concern> {
  const rejected = 'so new orders are rejected';
  if (!conditions.journalReady)
    yield {
      kind: 'journal',
      text: `The journal cannot be written (${pipeline.error ?? 'the disk is too slow'}), ${rejected}.`,
    };
  if (market.state.window === 'closed') return;
  if (!conditions.venueConnected)
    yield { kind: 'venue', text: `The venue link is down, ${rejected} and cancels wait.` };
  else if (!conditions.venueReady && link.isDropCopyUp !== false)
    yield { kind: 'venue', text: `The venue link is behind, ${rejected}.` };
  if (link.isDropCopyUp === false)
    yield { kind: 'venue', text: 'The drop copy is down, so fills from elsewhere are not counted.' };
  if (conditions.feedStale) yield { kind: 'feed', text: `The market data feed is stale, ${rejected}.` };
}

function unconfirmed(count: number): Concern {
  const [cancels, they] = count === 1 ? ['1 cancel', 'That order'] : [`${count} cancels`, 'Those orders'];
  return {
    kind: 'cancels',
    text: `The venue has not confirmed ${cancels}. ${they} can still fill: if this stays, call the broker.`,
  };
}

function disputes(engine: RiskEngine): Concern[] {
  const open = openDisputes(engine);
  const earlier = open.length - MOST_DISPUTES_SHOWN;
  const shown = open.slice(-MOST_DISPUTES_SHOWN).map(({ sequence, note }): Concern => {
    return {
      kind: 'dispute',
      sequence,
      text: `The venue ${noteText(note)}. Compare orders and positions with the broker.`,
    };
  });
  const rest: Concern[] =
    earlier > 0
      ? [
          {
            kind: 'dispute',
            sequence: open[earlier - 1].sequence,
            text: `The history has ${earlier} earlier disputes too.`,
          },
        ]
      : [];
  return [...rest, ...shown];
}

function references({ market, tables }: RiskEngine): Concern[] {
  const missing = missingReferences(market).filter(({ code }) => tables.isPermitted(code));
  return [...new Set(missing.map(({ day }) => day))].map((day) => {
    const symbols = new Set(missing.flatMap((each) => (each.day === day ? each.symbol : [])));
    const text =
      `There is no reference price for ${dateOfDay(day)} in ${[...symbols].join(', ')}, and orders are rejected without one. ` +
      'Add it to the references file, and run: tickgate reload --only references';
    return { kind: 'reference', text };
  });
}

/** What an operator has done, and may forget to undo. */
function* leftovers({ market, changedLimits }: RiskEngine): Generator<Concern> {
  for (const [symbol, sources] of market.state.halts)
    if (sources.includes('operator')) yield { kind: 'halt', symbol, text: `An operator has halted ${symbol}.` };
  const changed = listRows(changedLimits.list().map(({ scope, name }) => `${scope} ${name}`));
  if (changed !== '')
    yield {
      kind: 'changedLimits',
      text: `Limits were changed at run time for ${changed}. A full reload puts the config's back.`,
    };
}
