export const vFlash = {
  updated(element, { value, oldValue }) {
    element.classList.toggle('just-changed', value !== oldValue);
  },
};
