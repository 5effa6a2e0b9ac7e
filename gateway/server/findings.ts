import { Finding } from '../core/codes.js';

/** What a venue's report can show, as the metrics and the log name it. */
export const FINDINGS = [
  { bit: Finding.Estimate, name: 'estimate', text: 'a fill was booked at an estimated price' },
  { bit: Finding.EarlierDay, name: 'earlier_day', text: 'a trade of an earlier day was counted as held overnight' },
  {
    bit: Finding.InPositionsFile,
    name: 'in_positions_file',
    text: 'a trade of an earlier day was left to the positions file, which has counted it',
  },
  {
    bit: Finding.UnknownDay,
    name: 'unknown_day',
    text: 'a trade or bust with no date was booked, though the positions file may have counted it',
  },
  { bit: Finding.Restated, name: 'restated', text: 'the venue has the order on other terms, which were followed' },
  { bit: Finding.TakenBack, name: 'taken_back', text: 'an order that had ended is working, and counts again' },
  {
    bit: Finding.NotTakenBack,
    name: 'not_taken_back',
    text: 'the venue is working an order that the gateway cannot take in: cancel it at the broker',
  },
  { bit: Finding.OtherInstrument, name: 'other_instrument', text: "a fill is not of its order's instrument and side" },
  { bit: Finding.FillsDiffer, name: 'fills_differ', text: "the venue's total is at odds with the fills booked" },
] as const;
