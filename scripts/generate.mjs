// Makes the generated code that the linter and the type checker read, without a build.
import { generateClient, generatePageTypes, install } from './steps.mjs';

install();
generateClient();
generatePageTypes();
