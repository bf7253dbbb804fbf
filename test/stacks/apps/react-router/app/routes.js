import { route } from '@react-router/dev/routes';

export default [
  route('items/:id', 'page.jsx', { id: 'item' }),
  route('account/export', 'page.jsx', { id: 'export' }),
];
