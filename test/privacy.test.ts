// The packed package's tests run these on each SDK line.
import { testPrivacy } from './package/privacy.ts';
import { CHECKOUT } from './support/app.ts';

testPrivacy(CHECKOUT);
