// Reads lines of {"options": ..., "xml": ...}. For each it prints the number of pages, and then each page's SVG on a line.
"use strict";

const path = require("node:path");
const readline = require("node:readline");

/**
 * @typedef {object} Toolkit
 * @property {(options: object) => void} setOptions
 * @property {(xml: string) => boolean} loadData
 * @property {() => number} getPageCount
 * @property {(page: number) => string} renderToSVG
 */

// One layout is too short for most of the optimising that V8 would begin, and that would take a core from it.
require("node:v8").setFlagsFromString("--wasm-tiering-budget=20000000");

/** @type {{module: {onRuntimeInitialized: () => void}, toolkit: new () => Toolkit}} */
const verovio = require(path.join(__dirname, "verovio-toolkit-wasm.js"));

/**
 * Resolves once the line is on its way, so that a page is drawn while the next is engraved.
 * @param {string} line
 * @returns {Promise<unknown>}
 */
function print(line) {
    return new Promise((resolve) => process.stdout.write(line.replaceAll(/[\r\n]/g, " ") + "\n", resolve));
}

/** @type {Toolkit | undefined} */
let signMaker;

/**
 * Gives a page the outlines of the music signs within its words, with ids such as "text-ECA5". Verovio would embed a
 * WOFF2 font, which Windows cannot load; but it writes the outline of any sign that stands for an ornament.
 * @param {string} page
 * @returns {string}
 */
function withTextSigns(page) {
    const ornaments = [...new Set(page.match(/[\uE000-\uF8FF]/g))].map(
        (sign) =>
            `<mordent staff="1" tstamp="1" glyph.auth="smufl" glyph.num="U+${sign.charCodeAt(0).toString(16)}"/>`,
    );
    if (ornaments.length === 0) return page;
    signMaker ??= new verovio.toolkit();
    signMaker.loadData(`<mei xmlns="http://www.music-encoding.org/ns/mei" meiversion="5.1"><music><body><mdiv><score>
        <scoreDef><staffGrp><staffDef n="1" lines="5"/></staffGrp></scoreDef>
        <section><measure><staff n="1"><layer n="1"><space dur="4"/></layer></staff>${ornaments.join("")}</measure></section>
        </score></mdiv></body></music></mei>`);
    const outlines = signMaker.renderToSVG(1).match(/<defs>.*<\/defs>/s)?.[0] ?? "";
    return page.replace(/<\/svg>\s*$/, () => outlines.replaceAll('id="', 'id="text-') + "</svg>");
}

/** @returns {Promise<void>} */
async function engrave() {
    const toolkit = new verovio.toolkit();
    for await (const line of readline.createInterface({ input: process.stdin })) {
        /** @type {{options: object, xml: string}} */
        const request = JSON.parse(line);
        toolkit.setOptions(request.options);
        const pages = toolkit.loadData(request.xml) ? toolkit.getPageCount() : 0;
        await print(String(pages));
        for (let page = 1; page <= pages; ++page) await print(withTextSigns(toolkit.renderToSVG(page)));
    }
}

// Verovio's remarks on the notation must not come between the pages.
console.log = console.info = console.debug = console.warn = console.error = () => {};
verovio.module.onRuntimeInitialized = engrave;
