import { scriptUrl } from './payload.js';

document.head.append(
  Object.assign(document.createElement('script'), { type: 'module', src: await scriptUrl('packed-screens') }),
);
