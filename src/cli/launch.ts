#!/usr/bin/env node
/** The build puts this in the place of main.js, and main.ts into the bundle that it runs. */
import { existsSync, readFileSync } from 'node:fs';
import { BYTECODE, compileBundle, runBundle } from './bundle.js';

runBundle(compileBundle(existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined));
