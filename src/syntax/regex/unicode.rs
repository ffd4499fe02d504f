//! Unicode's properties, under the names that ECMAScript and PCRE give them.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::{LazyLock, Mutex, PoisonError};

use icu_properties::props::{
    BasicEmoji, GeneralCategory, GeneralCategoryGroup, IdContinue, IdStart, Script,
};
use icu_properties::script::ScriptWithExtensions;
use icu_properties::{CodePointMapData, CodePointSetData, EmojiSetData, PropertyParser};

use super::{Class, Members};
use crate::text::CharSet;

/// What `\p{name}` stands for.
pub(super) fn property(name: &str) -> Option<Members> {
    remembered(name.into(), || of_characters(name).map(Members::from).or_else(|| of_strings(name)))
}

/// The same in PCRE, where case does not count, and a script alone means its extensions. The name
/// has no spaces, hyphens or underscores.
pub(super) fn loose_property(name: &str) -> Option<Class> {
    let name = name.to_ascii_lowercase();
    remembered(format!("}}{name}"), || of_loose_name(&name).map(Members::from)).map(|all| all.class)
}

/// PCRE's `\w`.
pub(crate) fn word_characters() -> &'static CharSet {
    static WORD: LazyLock<CharSet> =
        LazyLock::new(|| CharSet::of_code_points(loose_property("Xwd").unwrap_or_default().0));
    &WORD
}

/// PCRE's keys start with `}`, which no name has.
fn remembered(key: String, find: impl FnOnce() -> Option<Members>) -> Option<Members> {
    /// Reading one out of the tables takes a walk over all of Unicode.
    static READ: Mutex<BTreeMap<String, Members>> = Mutex::new(BTreeMap::new());

    let read = || READ.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(members) = read().get(&key) {
        return Some(members.clone());
    }
    let members = find()?;
    read().insert(key, members.clone());
    Some(members)
}

pub(super) fn is_in_identifier(c: char, is_first: bool) -> bool {
    if is_first {
        CodePointSetData::new::<IdStart>().contains(c)
    } else {
        CodePointSetData::new::<IdContinue>().contains(c)
    }
}

fn of_characters(name: &str) -> Option<Class> {
    let script = |name| PropertyParser::<Script>::new().get_strict(name);
    let found = match name.split_once('=') {
        None => binary(name).or_else(|| category(name))?,
        Some(("General_Category" | "gc", value)) => category(value)?,
        Some(("Script" | "sc", value)) => {
            class(CodePointMapData::<Script>::new().iter_ranges_for_value(script(value)?))
        }
        Some(("Script_Extensions" | "scx", value)) => {
            class(ScriptWithExtensions::new().get_script_extensions_ranges(script(value)?))
        }
        Some(_) => return None,
    };
    // The tables also know codes such as `Hans`, which are no scripts to Unicode.
    (!found.0.is_empty()).then_some(found)
}

fn of_loose_name(name: &str) -> Option<Class> {
    /// Those of ECMAScript, which the tables know only by their exact names.
    const BINARY: &str = "Any ASCII Assigned ASCII_Hex_Digit AHex Alphabetic Alpha Bidi_Control Bidi_C \
        Bidi_Mirrored Bidi_M Case_Ignorable CI Cased Changes_When_Casefolded CWCF \
        Changes_When_Casemapped CWCM Changes_When_Lowercased CWL Changes_When_Titlecased CWT \
        Changes_When_Uppercased CWU Dash Default_Ignorable_Code_Point DI Deprecated Dep Diacritic Dia \
        Emoji Emoji_Component EComp Emoji_Modifier EMod Emoji_Modifier_Base EBase Emoji_Presentation \
        EPres Extended_Pictographic ExtPict Extender Ext Grapheme_Base Gr_Base Grapheme_Extend Gr_Ext \
        Hex_Digit Hex IDS_Binary_Operator IDSB IDS_Trinary_Operator IDST ID_Continue IDC ID_Start IDS \
        Ideographic Ideo Join_Control Join_C Logical_Order_Exception LOE Lowercase Lower Math \
        Noncharacter_Code_Point NChar Pattern_Syntax Pat_Syn Pattern_White_Space Pat_WS Quotation_Mark \
        QMark Radical Regional_Indicator RI Sentence_Terminal STerm Soft_Dotted SD \
        Terminal_Punctuation Term Unified_Ideograph UIdeo Uppercase Upper Variation_Selector VS \
        White_Space WSpace space XID_Continue XIDC XID_Start XIDS";

    let union = |names: &[&str]| {
        Class(names.iter().filter_map(|name| category(name)).flat_map(|one| one.0).collect())
    };
    let script = |name, with_extensions: bool| {
        let script = PropertyParser::<Script>::new().get_loose(name)?;
        let own = CodePointMapData::<Script>::new().iter_ranges_for_value(script);
        let shared = ScriptWithExtensions::new().get_script_extensions_ranges(script);
        Some(class(own.chain(shared.take_while(|_| with_extensions))))
    };
    let found = match (name, name.split_once([':', '='])) {
        (_, Some(("sc" | "script", value))) => script(value, false)?,
        (_, Some(("scx" | "scriptextensions", value))) => script(value, true)?,
        ("l&", _) => category("LC")?,
        ("xan", _) => union(&["L", "N"]),
        ("xwd", _) => union(&["L", "N", "Mn", "Pc"]),
        ("xuc", _) => Class::of(&[(0x24, 0x24), (0x40, 0x40), (0x60, 0x60), (0xA0, 0x10_FFFF)]),
        _ => match PropertyParser::<GeneralCategoryGroup>::new().get_loose(name) {
            Some(all) => {
                class(CodePointMapData::<GeneralCategory>::new().iter_ranges_for_group(all))
            }
            None => script(name, true).or_else(|| {
                let is_it = |exact: &&str| exact.replace('_', "").eq_ignore_ascii_case(name);
                binary(BINARY.split(' ').find(is_it)?)
            })?,
        },
    };
    (!found.0.is_empty()).then(|| found.merged())
}

fn binary(name: &str) -> Option<Class> {
    match name {
        "Any" => Some(Class::of(&[(0, char::MAX.into())])),
        "ASCII" => Some(Class::of(&[(0, 0x7F)])),
        "Assigned" => Some(category("Unassigned")?.complement(char::MAX.into())),
        "space" => binary("White_Space"),
        _ => Some(class(CodePointSetData::new_for_ecma262(name.as_bytes())?.iter_ranges())),
    }
}

fn category(name: &str) -> Option<Class> {
    let group = PropertyParser::<GeneralCategoryGroup>::new().get_strict(name)?;
    Some(class(CodePointMapData::<GeneralCategory>::new().iter_ranges_for_group(group)))
}

fn class(ranges: impl Iterator<Item = RangeInclusive<u32>>) -> Class {
    Class(ranges.map(RangeInclusive::into_inner).collect())
}

/// The properties of strings, which are all kinds of emoji.
fn of_strings(name: &str) -> Option<Members> {
    let is_wanted: fn(&[u32]) -> bool = match name {
        "RGI_Emoji" => |_| true,
        "Basic_Emoji" => |emoji| matches!(emoji, [_] | [_, 0xFE0F]),
        "Emoji_Keycap_Sequence" => |emoji| matches!(emoji, [.., 0x20E3]),
        "RGI_Emoji_Flag_Sequence" => |emoji| matches!(emoji, [0x1F1E6..=0x1F1FF, _]),
        "RGI_Emoji_Modifier_Sequence" => |emoji| matches!(emoji, [_, 0x1F3FB..=0x1F3FF]),
        "RGI_Emoji_Tag_Sequence" => |emoji| matches!(emoji, [.., 0xE007F]),
        "RGI_Emoji_ZWJ_Sequence" => |emoji| emoji.contains(&0x200D),
        _ => return None,
    };
    let with_skin_tones = emojis::iter()
        .flat_map(|emoji| emoji.skin_tones().into_iter().flatten().chain([emoji]))
        .map(|emoji| emoji.as_str().chars().map(u32::from).collect());
    // That list lacks the skin tones and kinds of hair, which are emoji by themselves too.
    let basic = EmojiSetData::new::<BasicEmoji>().static_to_owned();
    let basic = basic.to_code_point_inversion_list_string_list();
    let single = basic.code_points().iter_chars().map(|c| vec![c.into()]);
    let mut members = Members::default();
    for emoji in with_skin_tones.chain(single).filter(|emoji: &Vec<u32>| is_wanted(emoji)) {
        members.insert(emoji);
    }
    members.class = members.class.merged();
    Some(members)
}
