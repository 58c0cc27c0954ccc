import type { Browser, Page } from "playwright-core";

export const HOW_TO_GET_ONE: string;
export function findChromium(): string | undefined;
export function launchChromium(): Promise<Browser>;
export function settled(page: Page): Promise<void>;
