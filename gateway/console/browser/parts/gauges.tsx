import type { AccountView, SwitchMode, Use } from '../../../wire/admin-api.js';
import { dollars, figure, MODES, signed } from '../format.js';

export function shareOf({ used, limit = Infinity }: Use): number {
  return used <= 0 ? 0 : Math.min(1, used / limit);
}

function Bar({ share }: { share: number }) {
  const tone = share >= 0.9 ? 'bad' : share >= 0.7 ? 'warn' : 'good';
  return (
    <b>
      <i class={tone} style={{ width: `${(100 * Math.min(1, share)).toFixed(1)}%` }} />
    </b>
  );
}

export function Meter({ use, format = figure }: { use: Use; format?: (value: number) => string }) {
  return (
    <div class="meter">
      <span>
        {format(use.used)} <span class="dim">{use.limit === undefined ? '(no limit)' : `of ${format(use.limit)}`}</span>
      </span>
      <Bar share={shareOf(use)} />
    </div>
  );
}

export function Utilization({ share }: { share: number }) {
  return (
    <div class="meter">
      <span>{Math.round(100 * share)}%</span>
      <Bar share={share} />
    </div>
  );
}

export function Profit({ loss }: { loss: Use }) {
  return <Meter use={loss} format={(value) => dollars(-value)} />;
}

export function Quantity({ value }: { value: number }) {
  return <strong class={value < 0 ? 'short' : value > 0 ? 'long' : 'dim'}>{signed(value)}</strong>;
}

/** What is held, apart from what is only working. */
export function Holdings({
  products,
}: {
  products: (Pick<AccountView['products'][number], 'code' | 'position'> & Partial<AccountView['products'][number]>)[];
}) {
  const lines = products.flatMap(({ code, position, workingBuy, workingSell }) => {
    const working = [
      workingBuy && `buying ${figure(workingBuy)}`,
      workingSell && `selling ${figure(workingSell)}`,
    ].filter(Boolean);
    if (position === 0 && working.length === 0) return [];
    return (
      <div class="holding">
        {code} <Quantity value={position} /> <span class="dim">{working.join(', ')}</span>
      </div>
    );
  });
  return lines.length > 0 ? <>{lines}</> : <span class="dim">flat</span>;
}

export function Pills({
  mode,
  isRemoved,
  hasChangedLimits,
}: {
  mode?: SwitchMode;
  isRemoved?: boolean;
  hasChangedLimits?: boolean;
}) {
  return (
    <>
      {mode && <span class="pill bad">{MODES[mode]}</span>}
      {isRemoved && <span class="pill warn">removed</span>}
      {hasChangedLimits && <span class="pill warn">limits changed</span>}
    </>
  );
}
