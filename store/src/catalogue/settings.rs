//! The user's choices that belong to no dataset.

use redb::{ReadableTable, TableDefinition};

use super::optional_table;
use crate::{Result, Store};

pub(super) const SETTINGS: TableDefinition<&str, &str> = TableDefinition::new("settings");

impl Store {
    /// Returns the value of a setting, if it has been set.
    pub fn setting(&self, name: &str) -> Result<Option<String>> {
        self.database.read(|transaction| {
            let Some(table) = optional_table(transaction, SETTINGS)? else { return Ok(None) };
            Ok(table.get(name)?.map(|value| value.value().to_owned()))
        })
    }

    /// Records the value of a setting.
    pub fn set_setting(&self, name: &str, value: &str) -> Result<()> {
        self.database.write(|transaction| transaction.open_table(SETTINGS)?.insert(name, value).map(drop))
    }
}
