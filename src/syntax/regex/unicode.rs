//! Unicode's properties, under the names that ECMAScript gives them.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::{Mutex, PoisonError};

use icu_properties::props::{
    BasicEmoji, GeneralCategory, GeneralCategoryGroup, IdContinue, IdStart, Script,
};
use icu_properties::script::ScriptWithExtensions;
use icu_properties::{CodePointMapData, CodePointSetData, EmojiSetData, PropertyParser};

use super::{Class, Members};

/// What `\p{name}` stands for.
pub(super) fn property(name: &str) -> Option<Members> {
    /// Reading one out of the tables takes a walk over all of Unicode.
    static READ: Mutex<BTreeMap<String, Members>> = Mutex::new(BTreeMap::new());

    let read = || READ.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(members) = read().get(name) {
        return Some(members.clone());
    }
    let members = of_characters(name).map(Members::from).or_else(|| of_strings(name))?;
    read().insert(name.into(), members.clone());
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
