//! Every algorithm with a name. CRCs are those of Greg Cook's CRC RevEng catalogue.

use super::{Algorithm, CrcParams, Kind, Sum};

// A macro, because the catalogue's constants have a different type for each register size.
macro_rules! crc {
    ($name:literal, $constant:ident, $aliases:expr) => {{
        let crc::Algorithm { width, poly, init, refin, refout, xorout, .. } = crc::$constant;
        let (poly, init, xorout) = (poly as u128, init as u128, xorout as u128);
        let params = CrcParams { width: width as u32, poly, init, refin, refout, xorout };
        Algorithm { name: Some($name), aliases: $aliases, kind: Kind::Crc(params) }
    }};
}

const fn sum(name: &'static str, sum: Sum, aliases: &'static [&'static str]) -> Algorithm {
    Algorithm { name: Some(name), aliases, kind: Kind::Sum(sum) }
}

/// How many at the start of [`ALL`] are common on serial links.
pub(super) const COMMON: usize = 27;

/// The order is a judgement, from the protocols that use each, and not a count of devices.
pub(super) static ALL: &[Algorithm] = &[
    crc!("CRC-16/MODBUS", CRC_16_MODBUS, &["MODBUS", "MODBUS-RTU", "AMASP-5"]),
    sum("XOR-8", Sum::Xor8, &["XOR", "BCC", "NMEA", "AMASP-1"]),
    sum("SUM-8", Sum::Sum8, &["SUM", "CHECKSUM-8"]),
    sum("LRC-8", Sum::Lrc8, &["LRC", "MODBUS-LRC", "MODBUS-ASCII", "SUM-8/TWOS-COMPLEMENT"]),
    crc!(
        "CRC-16/IBM-3740",
        CRC_16_IBM_3740,
        &["CRC-16/AUTOSAR", "CRC-16/CCITT-FALSE", "CCITT-FALSE"]
    ),
    crc!(
        "CRC-16/XMODEM",
        CRC_16_XMODEM,
        &["CRC-16/ACORN", "CRC-16/LTE", "CRC-16/V-41-MSB", "XMODEM", "ZMODEM", "CRC-16/ZMODEM"]
    ),
    crc!(
        "CRC-32/ISO-HDLC",
        CRC_32_ISO_HDLC,
        &[
            "CRC-32",
            "CRC-32/ADCCP",
            "CRC-32/V-42",
            "CRC-32/XZ",
            "PKZIP",
            "CRC-32/IEEE",
            "CRC-32/ZLIB"
        ]
    ),
    crc!(
        "CRC-16/ARC",
        CRC_16_ARC,
        &["ARC", "CRC-16/LHA", "CRC-IBM", "CRC-16", "CRC-16/IBM", "CRC-16/ANSI"]
    ),
    crc!(
        "CRC-16/KERMIT",
        CRC_16_KERMIT,
        &[
            "CRC-16/CCITT",
            "CRC-16/CCITT-TRUE",
            "CRC-16/V-41-LSB",
            "CRC-CCITT",
            "KERMIT",
            "CRC-16/BLUETOOTH"
        ]
    ),
    crc!(
        "CRC-16/IBM-SDLC",
        CRC_16_IBM_SDLC,
        &["CRC-16/ISO-HDLC", "CRC-16/ISO-IEC-14443-3-B", "CRC-16/X-25", "CRC-B", "X-25", "FCS-16"]
    ),
    sum("SUM-16", Sum::Sum16, &["CHECKSUM-16", "AMASP-2"]),
    crc!("CRC-8/MAXIM-DOW", CRC_8_MAXIM_DOW, &["CRC-8/MAXIM", "DOW-CRC", "CRC-8/DALLAS", "1-WIRE"]),
    crc!("CRC-8/SMBUS", CRC_8_SMBUS, &["CRC-8"]),
    sum("SUM-8/ONES-COMPLEMENT", Sum::Sum8Inverted, &["SUM-8/INVERTED"]),
    sum("LRC-16", Sum::Lrc16, &["SUM-16/TWOS-COMPLEMENT", "AMASP-3"]),
    sum("FLETCHER-16", Sum::Fletcher16, &["FLETCHER", "AMASP-4"]),
    sum("FLETCHER-16/UBX", Sum::FletcherUbx, &["UBX", "FLETCHER-16/MOD-256"]),
    sum("SUM-16/ONES-COMPLEMENT", Sum::Sum16Inverted, &["SUM-16/INVERTED"]),
    sum("XOR-8/INVERTED", Sum::Xor8Inverted, &[]),
    crc!("CRC-16/MCRF4XX", CRC_16_MCRF4XX, &["MAVLINK"]),
    crc!("CRC-16/DNP", CRC_16_DNP, &["DNP3"]),
    crc!("CRC-16/UMTS", CRC_16_UMTS, &["CRC-16/BUYPASS", "CRC-16/VERIFONE"]),
    crc!("CRC-8/DVB-S2", CRC_8_DVB_S2, &[]),
    crc!("CRC-8/SAE-J1850", CRC_8_SAE_J1850, &[]),
    crc!("CRC-8/NRSC-5", CRC_8_NRSC_5, &["CRC-8/SENSIRION"]),
    crc!("CRC-32/MPEG-2", CRC_32_MPEG_2, &[]),
    crc!(
        "CRC-32/ISCSI",
        CRC_32_ISCSI,
        &["CRC-32/BASE91-C", "CRC-32/CASTAGNOLI", "CRC-32/INTERLAKEN", "CRC-32C", "CRC-32/NVME"]
    ),
    // Seen now and then.
    sum("INTERNET", Sum::Internet, &["RFC-1071", "IP-CHECKSUM"]),
    sum("ADLER-32", Sum::Adler32, &["ADLER"]),
    sum("FLETCHER-32", Sum::Fletcher32, &[]),
    crc!("CRC-16/SPI-FUJITSU", CRC_16_SPI_FUJITSU, &["CRC-16/AUG-CCITT"]),
    crc!("CRC-16/USB", CRC_16_USB, &[]),
    crc!("CRC-16/MAXIM-DOW", CRC_16_MAXIM_DOW, &["CRC-16/MAXIM"]),
    crc!(
        "CRC-16/GENIBUS",
        CRC_16_GENIBUS,
        &["CRC-16/DARC", "CRC-16/EPC", "CRC-16/EPC-C1G2", "CRC-16/I-CODE"]
    ),
    crc!("CRC-16/EN-13757", CRC_16_EN_13757, &[]),
    crc!("CRC-16/CMS", CRC_16_CMS, &[]),
    crc!("CRC-16/ISO-IEC-14443-3-A", CRC_16_ISO_IEC_14443_3_A, &["CRC-A"]),
    crc!("CRC-8/AUTOSAR", CRC_8_AUTOSAR, &[]),
    crc!("CRC-8/ROHC", CRC_8_ROHC, &[]),
    crc!("CRC-8/I-432-1", CRC_8_I_432_1, &["CRC-8/ITU"]),
    crc!("CRC-24/LTE-A", CRC_24_LTE_A, &["CRC-24Q"]),
    crc!("CRC-32/BZIP2", CRC_32_BZIP2, &["CRC-32/AAL5", "CRC-32/DECT-B", "B-CRC-32"]),
    crc!("CRC-32/JAMCRC", CRC_32_JAMCRC, &["JAMCRC"]),
    crc!("CRC-7/MMC", CRC_7_MMC, &["CRC-7"]),
    // The rest, by width.
    crc!("CRC-3/GSM", CRC_3_GSM, &[]),
    crc!("CRC-3/ROHC", CRC_3_ROHC, &[]),
    crc!("CRC-4/G-704", CRC_4_G_704, &["CRC-4/ITU"]),
    crc!("CRC-4/INTERLAKEN", CRC_4_INTERLAKEN, &[]),
    crc!("CRC-5/EPC-C1G2", CRC_5_EPC_C1G2, &["CRC-5/EPC"]),
    crc!("CRC-5/G-704", CRC_5_G_704, &["CRC-5/ITU"]),
    crc!("CRC-5/USB", CRC_5_USB, &[]),
    crc!("CRC-6/CDMA2000-A", CRC_6_CDMA2000_A, &[]),
    crc!("CRC-6/CDMA2000-B", CRC_6_CDMA2000_B, &[]),
    crc!("CRC-6/DARC", CRC_6_DARC, &[]),
    crc!("CRC-6/G-704", CRC_6_G_704, &["CRC-6/ITU"]),
    crc!("CRC-6/GSM", CRC_6_GSM, &[]),
    crc!("CRC-7/ROHC", CRC_7_ROHC, &[]),
    crc!("CRC-7/UMTS", CRC_7_UMTS, &[]),
    crc!("CRC-8/BLUETOOTH", CRC_8_BLUETOOTH, &[]),
    crc!("CRC-8/CDMA2000", CRC_8_CDMA2000, &[]),
    crc!("CRC-8/DARC", CRC_8_DARC, &[]),
    crc!("CRC-8/GSM-A", CRC_8_GSM_A, &[]),
    crc!("CRC-8/GSM-B", CRC_8_GSM_B, &[]),
    crc!("CRC-8/HITAG", CRC_8_HITAG, &[]),
    crc!("CRC-8/I-CODE", CRC_8_I_CODE, &[]),
    crc!("CRC-8/LTE", CRC_8_LTE, &[]),
    crc!("CRC-8/MIFARE-MAD", CRC_8_MIFARE_MAD, &[]),
    crc!("CRC-8/OPENSAFETY", CRC_8_OPENSAFETY, &[]),
    crc!("CRC-8/TECH-3250", CRC_8_TECH_3250, &["CRC-8/AES", "CRC-8/EBU"]),
    crc!("CRC-8/WCDMA", CRC_8_WCDMA, &[]),
    crc!("CRC-10/ATM", CRC_10_ATM, &["CRC-10", "CRC-10/I-610"]),
    crc!("CRC-10/CDMA2000", CRC_10_CDMA2000, &[]),
    crc!("CRC-10/GSM", CRC_10_GSM, &[]),
    crc!("CRC-11/FLEXRAY", CRC_11_FLEXRAY, &["CRC-11"]),
    crc!("CRC-11/UMTS", CRC_11_UMTS, &[]),
    crc!("CRC-12/CDMA2000", CRC_12_CDMA2000, &[]),
    crc!("CRC-12/DECT", CRC_12_DECT, &["X-CRC-12", "CRC-12-X"]),
    crc!("CRC-12/GSM", CRC_12_GSM, &[]),
    crc!("CRC-12/UMTS", CRC_12_UMTS, &["CRC-12/3GPP"]),
    crc!("CRC-13/BBC", CRC_13_BBC, &[]),
    crc!("CRC-14/DARC", CRC_14_DARC, &[]),
    crc!("CRC-14/GSM", CRC_14_GSM, &[]),
    crc!("CRC-15/CAN", CRC_15_CAN, &["CRC-15"]),
    crc!("CRC-15/MPT1327", CRC_15_MPT1327, &[]),
    crc!("CRC-16/CDMA2000", CRC_16_CDMA2000, &[]),
    crc!("CRC-16/DDS-110", CRC_16_DDS_110, &[]),
    crc!("CRC-16/DECT-R", CRC_16_DECT_R, &["R-CRC-16"]),
    crc!("CRC-16/DECT-X", CRC_16_DECT_X, &["X-CRC-16"]),
    crc!("CRC-16/GSM", CRC_16_GSM, &[]),
    crc!("CRC-16/LJ1200", CRC_16_LJ1200, &[]),
    crc!("CRC-16/M17", CRC_16_M17, &[]),
    crc!("CRC-16/NRSC-5", CRC_16_NRSC_5, &[]),
    crc!("CRC-16/OPENSAFETY-A", CRC_16_OPENSAFETY_A, &[]),
    crc!("CRC-16/OPENSAFETY-B", CRC_16_OPENSAFETY_B, &[]),
    crc!("CRC-16/PROFIBUS", CRC_16_PROFIBUS, &["CRC-16/IEC-61158-2"]),
    crc!("CRC-16/RIELLO", CRC_16_RIELLO, &[]),
    crc!("CRC-16/T10-DIF", CRC_16_T10_DIF, &[]),
    crc!("CRC-16/TELEDISK", CRC_16_TELEDISK, &[]),
    crc!("CRC-16/TMS37157", CRC_16_TMS37157, &[]),
    crc!("CRC-17/CAN-FD", CRC_17_CAN_FD, &[]),
    crc!("CRC-21/CAN-FD", CRC_21_CAN_FD, &[]),
    crc!("CRC-24/BLE", CRC_24_BLE, &[]),
    crc!("CRC-24/FLEXRAY-A", CRC_24_FLEXRAY_A, &[]),
    crc!("CRC-24/FLEXRAY-B", CRC_24_FLEXRAY_B, &[]),
    crc!("CRC-24/INTERLAKEN", CRC_24_INTERLAKEN, &[]),
    crc!("CRC-24/LTE-B", CRC_24_LTE_B, &[]),
    crc!("CRC-24/OPENPGP", CRC_24_OPENPGP, &["CRC-24"]),
    crc!("CRC-24/OS-9", CRC_24_OS_9, &[]),
    crc!("CRC-30/CDMA", CRC_30_CDMA, &[]),
    crc!("CRC-31/PHILIPS", CRC_31_PHILIPS, &[]),
    crc!("CRC-32/AIXM", CRC_32_AIXM, &["CRC-32Q"]),
    crc!("CRC-32/AUTOSAR", CRC_32_AUTOSAR, &[]),
    crc!("CRC-32/BASE91-D", CRC_32_BASE91_D, &["CRC-32D"]),
    crc!("CRC-32/CD-ROM-EDC", CRC_32_CD_ROM_EDC, &[]),
    crc!("CRC-32/CKSUM", CRC_32_CKSUM, &["CKSUM", "CRC-32/POSIX"]),
    crc!("CRC-32/MEF", CRC_32_MEF, &[]),
    crc!("CRC-32/XFER", CRC_32_XFER, &["XFER"]),
    crc!("CRC-40/GSM", CRC_40_GSM, &[]),
    crc!("CRC-64/ECMA-182", CRC_64_ECMA_182, &["CRC-64"]),
    crc!("CRC-64/GO-ISO", CRC_64_GO_ISO, &[]),
    crc!("CRC-64/MS", CRC_64_MS, &[]),
    crc!("CRC-64/NVME", CRC_64_NVME, &[]),
    crc!("CRC-64/REDIS", CRC_64_REDIS, &[]),
    crc!("CRC-64/WE", CRC_64_WE, &[]),
    crc!("CRC-64/XZ", CRC_64_XZ, &["CRC-64/GO-ECMA"]),
    crc!("CRC-82/DARC", CRC_82_DARC, &[]),
];
