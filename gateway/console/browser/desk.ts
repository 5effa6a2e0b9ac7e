import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { StatusView } from '../../wire/admin-api.js';

/** Something that an operator can do. Nothing is sent until its question is answered. */
export interface Action {
  question: string;
  consequence: string;
  /** What would change, a line each. */
  lines?: string[];
  warnings?: string[];
  takesReason?: boolean;
  method?: 'POST' | 'PATCH';
  path: string;
  body: object;
  onDone?: () => void;
}

/** What every part of the page can see and do. */
export interface Desk {
  status: StatusView;
  mayAct: boolean;
  ask: (action: Action) => void;
}

export const DeskContext = createContext<Desk | undefined>(undefined);

export function useDesk(): Desk {
  return useContext(DeskContext) as Desk;
}
