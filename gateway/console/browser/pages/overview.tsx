import { Directory } from '../panels/directory.js';
import { History, Rejections } from '../panels/logs.js';
import { Products } from '../panels/products.js';

export function Overview() {
  return (
    <div class="columns">
      <div>
        <Directory />
      </div>
      <div>
        <Products />
        <Rejections />
        <History />
      </div>
    </div>
  );
}
