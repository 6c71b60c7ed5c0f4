#!/usr/bin/env node
import { runAndExit } from './run-and-exit';

void runAndExit(process.argv.slice(2));
