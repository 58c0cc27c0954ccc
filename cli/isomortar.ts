#!/usr/bin/env node
// Starts main.ts from its bundle.
import { createRequire } from "node:module";
import { compileCommand } from "./bytecode.ts";

compileCommand(new URL(".", import.meta.url)).runInThisContext()(createRequire(import.meta.url), import.meta.url);
