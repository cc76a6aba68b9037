# yaml-language-server: $schema=schemas/bench.json
#
# Your real instruments. Fill in each address, delete the roles that you lack, then run `noisewave doctor`.
# An address is a VISA resource string, such as TCPIP::HOST::INSTR, TCPIP::HOST::5025::SOCKET or GPIB::20::INSTR.
instruments:
  vna:
    driver: rs-vna
    address:
    # `noisewave verify` measures your receivers' noise bandwidth, and prints this line. Until then results warn.
    # noiseBandwidth: { ratio: 0.9, sidebands: 2 }
  powerSensor:
    driver: rs-nrp # or rs-nrp-via-vna, with no address, for a sensor on the VNA's USB port
    address:
  # analyzer:
  #   driver: rs-fsv
  #   address:
  #   enr: noise-source.enr
  # tuner:
  #   driver: focus-ituner
  #   paths:
  #     - address: # HOST or HOST:PORT
  #     - address: # path B of a differential tuner
# The adapter between the VNA's cable and a noise receiver's: a delay and a loss, a .s2p file, or none.
# data:
#   receiverAdapter: { delay: 60 ps, loss: 0.05 dB }
