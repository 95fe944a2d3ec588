import { init } from './plugin';

// tsserver calls the module itself.
module.exports = init;
