import '@mantine/core/styles.css';
import '@mantine/notifications/styles.css';
import '@mantine/spotlight/styles.css';
import './style.css';
import { type CSSVariablesResolver, createTheme } from '@mantine/core';

export const theme = createTheme({
  primaryColor: 'brand',
  primaryShade: 8,
  colors: {
    brand: [
      '#eaf4f2',
      '#d6eae6',
      '#abd5ce',
      '#7dbfb4',
      '#56ac9f',
      '#349888',
      '#1f8274',
      '#136f64',
      '#0b5d56',
      '#084a44',
    ],
  },
  black: '#1d2b2a',
  defaultRadius: 6,
  respectReducedMotion: true,
  cursorType: 'pointer',
  headings: {
    fontWeight: '650',
    sizes: { h1: { fontSize: '1.4rem', lineHeight: '1.35' }, h2: { fontSize: '0.95rem' } },
  },
  components: {
    // Its heading would count as a second banner of the page.
    ModalHeader: { defaultProps: { role: 'none' } },
    ModalTitle: { defaultProps: { fw: 650 } },
    CloseButton: { defaultProps: { 'aria-label': 'Close' } },
    InputWrapper: {
      defaultProps: { inputWrapperOrder: ['label', 'input', 'error', 'description'] },
    },
  },
});

/** The library's own greys and red are too faint to read. */
export const colours: CSSVariablesResolver = () => ({
  variables: {},
  dark: {},
  light: {
    '--mantine-color-dimmed': '#566563',
    '--mantine-color-placeholder': '#667573',
    '--mantine-color-error': '#b3261e',
    '--mantine-color-red-light-color': '#9b1c14',
  },
});
