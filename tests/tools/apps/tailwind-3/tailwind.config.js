export default {
  content: ['./src/**/*.vue'],
  theme: { extend: { colors: { moss: { DEFAULT: '#336633', dark: '#113311' } } } },
};
