/** Runs before each file of tests. */
import { afterAll } from "vitest";
import { removeFolders } from "./files.js";
import "./seed.js";

afterAll(removeFolders);
