export const de = {
  Actions: 'Aktionen',
  Add: 'Hinzufügen',
  View: 'Ansehen',
  Edit: 'Bearbeiten',
  'Edit {item}': '{item} bearbeiten',
  'Edit “{item}”': '„{item}“ bearbeiten',
  'Save and add another': 'Speichern und weiteren Eintrag anlegen',
  Overview: 'Übersicht',
  'Read-only': 'Schreibgeschützt',
  'Save before you turn the page.': 'Speichern Sie, bevor Sie blättern.',
  'Leave it blank to keep it.': 'Leer lassen, um es beizubehalten.',
  'Saved “{item}”.': '„{item}“ wurde gespeichert.',
  'Nothing was changed.': 'Es wurde nichts geändert.',
  '{label}: done.': '{label}: erledigt.',
  'No rows were selected.': 'Es wurden keine Einträge ausgewählt.',
  'At most {count} rows can be changed at once.':
    'Es lassen sich höchstens {count} Einträge auf einmal ändern.',
  Delete: 'Löschen',
  'Delete “{item}”?': '„{item}“ löschen?',
  'Delete {count} rows?': '{count} Einträge löschen?',
  'Deleted “{item}”.': '„{item}“ wurde gelöscht.',
  'Deleted {count} rows.': '{count} Einträge wurden gelöscht.',
  'To be deleted': 'Wird gelöscht',
  'These go with it': 'Wird mitgelöscht',
  'These point to it': 'Diese Einträge verweisen darauf',
  'These stay, and lose their link to it': 'Diese Einträge bleiben und verlieren ihren Verweis',
  'Rows that you cannot see': 'Einträge, die Sie nicht sehen dürfen',
  'These stay, and point to their default row instead':
    'Diese Einträge bleiben und verweisen dann auf ihren Standardeintrag',
  'This also runs a trigger in the database, which may delete or change rows that are not listed here.':
    'Dabei läuft auch ein Trigger der Datenbank, der weitere, hier nicht aufgeführte Einträge löschen oder ändern kann.',
  'This cannot be undone.': 'Das lässt sich nicht rückgängig machen.',
  'This cannot be deleted while other rows point to it.':
    'Löschen ist nicht möglich, solange andere Einträge darauf verweisen.',
  'This would also delete rows that you may not delete.':
    'Dabei würden auch Einträge gelöscht, die Sie nicht löschen dürfen.',
  'Choose one of the options.': 'Wählen Sie eine der Optionen.',
  'Choose one that exists.': 'Wählen Sie einen vorhandenen Eintrag.',
  'Enter a whole number.': 'Geben Sie eine ganze Zahl ein.',
  'Enter a number from {min} to {max}.': 'Geben Sie eine Zahl von {min} bis {max} ein.',
  'Enter a time, such as 14:30.': 'Geben Sie eine Uhrzeit ein, etwa 14:30.',
  'Enter at most {count} characters.': 'Geben Sie höchstens {count} Zeichen ein.',
  'Enter at most {count} decimal places.': 'Geben Sie höchstens {count} Nachkommastellen ein.',
  'This number has more digits than can be stored.':
    'Diese Zahl hat mehr Stellen, als sich speichern lassen.',
  'This value is not valid.': 'Dieser Wert ist ungültig.',
  'This value is too long.': 'Dieser Wert ist zu lang.',
  'This value is already in use.': 'Dieser Wert ist bereits vergeben.',
  'This combination is already in use.': 'Diese Kombination ist bereits vergeben.',
  'This conflicts with a related row.': 'Das steht im Widerspruch zu einem verknüpften Eintrag.',
  'The database does not allow this value.': 'Die Datenbank lässt diesen Wert nicht zu.',
  'This would put the row out of your reach.':
    'Damit hätten Sie keinen Zugriff mehr auf den Eintrag.',
  'Someone else changed this a moment ago. Try again.':
    'Jemand anderes hat das soeben geändert. Versuchen Sie es erneut.',
  'Someone else has changed this to “{value}”. Save again to replace it.':
    'Jemand anderes hat das in „{value}“ geändert. Speichern Sie erneut, um es zu ersetzen.',
  'Someone else has emptied this. Save again to replace it.':
    'Jemand anderes hat das geleert. Speichern Sie erneut, um es zu ersetzen.',
  'Someone else has changed a row that you removed. Save again to delete it.':
    'Jemand anderes hat einen Eintrag geändert, den Sie entfernt haben. Speichern Sie erneut, um ihn zu löschen.',
  'Someone else has deleted a row that you changed. Save again to add it anew.':
    'Jemand anderes hat einen Eintrag gelöscht, den Sie geändert haben. Speichern Sie erneut, um ihn neu anzulegen.',
  'Log in': 'Anmelden',
  'Log out': 'Abmelden',
  Name: 'Name',
  Password: 'Passwort',
  'The name or the password is wrong.': 'Der Name oder das Passwort ist falsch.',
  'Too many attempts. Try again in a few minutes.':
    'Zu viele Versuche. Versuchen Sie es in einigen Minuten erneut.',
  'No access': 'Kein Zugriff',
  'You are not allowed to do this.': 'Dazu sind Sie nicht berechtigt.',
  'Not found': 'Nicht gefunden',
  'This does not exist, or has been deleted.': 'Das gibt es nicht, oder es wurde gelöscht.',
  'Try again shortly': 'Bitte gleich noch einmal versuchen',
  'The database is not answering. Try again in a moment.':
    'Die Datenbank antwortet nicht. Versuchen Sie es gleich noch einmal.',
  'That did not work': 'Das hat nicht geklappt',
  'Something went wrong on the server.': 'Auf dem Server ist ein Fehler aufgetreten.',
  'This address does not take such a request.': 'Diese Adresse nimmt eine solche Anfrage nicht an.',
  'This is what you entered. Reload the page to send it again.':
    'Das haben Sie eingegeben. Laden Sie die Seite neu, um es erneut zu senden.',
  '(empty)': '(leer)',
  Filters: 'Filter',
  'A new row needs this, but the form has no field for it. Whoever set up this admin can add one in “fields”, or set the value in “beforeSave”.':
    'Ein neuer Eintrag braucht diesen Wert, aber das Formular hat kein Feld dafür. Wer diese Verwaltung eingerichtet hat, kann es in „fields“ ergänzen oder den Wert in „beforeSave“ setzen.',
  'Your session has ended': 'Ihre Sitzung ist beendet',
  'This page keeps what you entered. Log in, then come back and send it again.':
    'Diese Seite bewahrt Ihre Eingaben auf. Melden Sie sich an, kehren Sie zurück und senden Sie sie erneut.',
  'Log in, then come back and reload this page to send it again.':
    'Melden Sie sich an, kehren Sie zurück und laden Sie diese Seite neu, um es erneut zu senden.',
  'Log in, in a new tab': 'In neuem Tab anmelden',
  'Send again': 'Erneut senden',
  'The database does not allow this change.': 'Die Datenbank lässt diese Änderung nicht zu.',
  'Another row has the same key, and would be changed too.':
    'Ein anderer Eintrag hat denselben Schlüssel und würde ebenfalls geändert.',
  '{label}: the database stored “{value}” instead.':
    '{label}: Die Datenbank hat stattdessen „{value}“ gespeichert.',
  'The database cannot store this exactly. It would become “{value}”.':
    'Die Datenbank kann das nicht genau speichern. Es würde zu „{value}“.',
  'The table no longer has “{field}”, where you entered “{value}”. Check the form, and save again.':
    'Die Tabelle hat das Feld „{field}“ nicht mehr, in das Sie „{value}“ eingegeben haben. Prüfen Sie das Formular und speichern Sie erneut.',
  'This seems to be another row now: “{item}” has taken the place of the one that you opened. Save again to change it.':
    'Das scheint jetzt ein anderer Eintrag zu sein: „{item}“ ist an die Stelle des geöffneten getreten. Speichern Sie erneut, um ihn zu ändern.',
  'This time has more digits than can be stored.':
    'Diese Zeit hat mehr Stellen, als sich speichern lassen.',
  'No time zone': 'Ohne Zeitzone',
  'Parts of this table do not work here. The database says: {reason}':
    'Teile dieser Tabelle funktionieren hier nicht. Die Datenbank meldet: {reason}',
  'Check before you try again': 'Bitte prüfen, bevor Sie es erneut versuchen',
  'These rows are too large to change at once. Choose fewer.':
    'Diese Einträge sind zu groß, um sie auf einmal zu ändern. Wählen Sie weniger aus.',
  'Meanwhile, someone else changed: {labels}.': 'Inzwischen hat jemand anderes geändert: {labels}.',
  'The application’s function “{hook}” did not answer in time.':
    'Die Funktion „{hook}“ der Anwendung hat nicht rechtzeitig geantwortet.',
  'The application’s function “{hook}” failed.':
    'Die Funktion „{hook}“ der Anwendung ist fehlgeschlagen.',
  'The database does not allow this.': 'Die Datenbank lässt das nicht zu.',
  'It is not known whether this was saved. Look for it in the list, in another tab, before you try again.':
    'Es ist nicht bekannt, ob das gespeichert wurde. Sehen Sie in einem anderen Tab in der Liste nach, bevor Sie es erneut versuchen.',
  'The database has changed, and this admin’s options no longer fit it: {reason}':
    'Die Datenbank hat sich geändert, und die Optionen dieser Verwaltung passen nicht mehr dazu: {reason}',
  'The database reported an error: {reason}': 'Die Datenbank hat einen Fehler gemeldet: {reason}',
  'This table may have such rows that the admin cannot read.':
    'Diese Tabelle kann solche Einträge enthalten, die die Verwaltung nicht lesen darf.',
  'This is what you entered.': 'Das haben Sie eingegeben.',
  'Type “{field}” again': '„{field}“ erneut eingeben',
  'Separate the items with commas.': 'Trennen Sie die Einträge mit Kommas.',
  'A quotation mark is not closed.': 'Ein Anführungszeichen ist nicht geschlossen.',
  'Edit long texts': 'Lange Texte bearbeiten',
  'A new row needs this, but you may not list the rows to choose from.':
    'Ein neuer Eintrag braucht diesen Wert, aber Sie dürfen die Einträge zur Auswahl nicht auflisten.',
};
