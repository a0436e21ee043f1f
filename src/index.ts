/** totalf as a library. */
export { type Report, reportSchema } from './report/json-schema.js';
