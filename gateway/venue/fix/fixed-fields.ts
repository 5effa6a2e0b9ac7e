// Which of the config's fields go on a request, and where.
import { Action } from '../../wire/codes.js';
import { HEADER_TAGS, Tag } from './protocol.js';
import { type FieldList, type FixedTags, tagOf } from './settings.js';

const AUTOMATED_PRIVATE = `${Tag.HandlInst}=1`;

export interface FixedFields {
  readonly header: FieldList;
  /** After the instrument, and at the end. */
  readonly middle: FieldList;
  readonly last: FieldList;
}

export function omittedFrom({ omit }: FixedTags, action: Action): readonly number[] {
  return action === Action.Cancel ? omit.cancel : action === Action.Inquiry ? omit.status : [];
}

/** `own` are the account's and the login's, which take the place of the same tags from the general lists. */
export function fixedFieldsOf(tags: FixedTags, own: FieldList, action: Action): FixedFields {
  const omitted = omittedFrom(tags, action);
  const ownHeader = own.filter((field) => HEADER_TAGS.has(tagOf(field)));
  const ownBody = action === Action.Inquiry ? [] : own.filter((field) => !ownHeader.includes(field));
  const taken = [...ownHeader, ...ownBody].map(tagOf);
  const general = (fields: FieldList): string[] => fields.filter((field) => !taken.includes(tagOf(field)));
  const sent = (fields: FieldList): string[] => fields.filter((field) => !omitted.includes(tagOf(field)));

  const hasTerms = action === Action.New || action === Action.Replace;
  const terms = hasTerms ? [...tags.order, ...(action === Action.Replace ? tags.replace : [])] : [];
  const hasHandling = !hasTerms || [...tags.request, ...terms].some((field) => tagOf(field) === Tag.HandlInst);
  return {
    header: sent([...general(tags.header), ...ownHeader]),
    middle: sent(general(tags.request)),
    last: sent([...general(hasHandling ? terms : [AUTOMATED_PRIVATE, ...terms]), ...ownBody]),
  };
}
