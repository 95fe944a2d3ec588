import vue from '@vitejs/plugin-vue';
import tailwindcss from 'tailwindcss3';
import config from './tailwind.config.js';

// The test builds many copies in one process, so each names its own folder.
const content = config.content.map((glob) => `${import.meta.dirname}/${glob}`);

export default { plugins: [vue()], css: { postcss: { plugins: [tailwindcss({ ...config, content })] } } };
