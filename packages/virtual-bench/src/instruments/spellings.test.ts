import { expect, test } from "vitest";
import { openBench, terminalAt } from "../bench.support.js";

// Other people's drivers spell commands otherwise than ours: long forms, older commands, spaces and bare words.
test.each([
  [
    { vna: "pna" },
    "vna",
    [
      "CALCulate1:PARameter:EXTended 'gain',S21",
      "DISPlay:WINDow:TRACe2:FEED 'gain'",
      "CALCulate1:PARameter:SELect 'gain',fast",
      "SENSe1:AVERage:MODE SWE",
      "SENSe1:SWEep:TIME 2",
      'CALC:PAR:MOD:EXT "C, 2"',
    ],
    "CALC:PAR:CAT:EXT?;:SYST:ACT:MEAS?;:SENS:SWE:TIME?",
    '"CH1_S11_1,S11,gain,C_ 2";"gain";+2.00000000000E+00',
  ],
  [
    { analyzer: "x-series" },
    "analyzer",
    [":INSTrument:SELect SA", ":CONFigure:SAN", ":SENSe:FREQuency:STARt 2e8", ":SENSe:FREQuency:STOP 4e8"],
    ":SENSe:FREQuency:CENTer?",
    "+3.00000000000E+08",
  ],
  [{}, "supply", ["VOLTage 3.3, (@2, 3)", "OUTPut 1, (@3)"], "VOLT? (@3);:OUTPut? (@1:3)", "+3.30000000E+00;0,0,1"],
  [
    { supply: "dp800" },
    "supply",
    [":INSTrument:NSELect 2; :SOURce:VOLTage:LEVel:IMMediate:AMPLitude 12"],
    ":SOUR1:VOLT?;:SOUR2:VOLT?",
    "0.0000;12.0000",
  ],
  [{ supply: "hmp" }, "supply", ["APPL 6, 0.2"], "APPL?;:VOLT? MAX", "6.0000,0.2000;32.0500"],
  [
    { supply: "keithley-2400" },
    "supply",
    [":FORMAT:ELEMENTS STATUS, VOLTAGE", ":SOURCE:VOLTAGE 2", ":SENSE:CURRENT:PROTECTION 0.1", "OUTPUT 1"],
    ":READ?",
    "+2.000000E+00,+0.000000E+00",
  ],
])("with %j the %s takes other spellings", async (options, role, commands, query, answer) => {
  const { bench } = await openBench(options);
  const { ask, tell } = terminalAt(bench.instruments[role].address);
  for (const command of commands) expect(await tell(command), command).toBe(0);
  expect(await ask(query)).toBe(answer);
});
