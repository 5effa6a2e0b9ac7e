// The types of the admin API's answers. Their schemas, in admin/, also make its OpenAPI description.
export type * from './admin/actions.js';
export type * from './admin/listings.js';
export type * from './admin/market.js';
export type * from './admin/parties.js';
export type * from './admin/status.js';
