import tailwindcss from '@tailwindcss/vite';
import vue from '@vitejs/plugin-vue';

export default { plugins: [vue(), tailwindcss()] };
