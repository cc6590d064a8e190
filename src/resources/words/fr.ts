export const fr = {
  Actions: 'Actions',
  Add: 'Ajouter',
  View: 'Voir',
  Edit: 'Modifier',
  'Edit {item}': 'Modifier {item}',
  'Edit “{item}”': 'Modifier « {item} »',
  'Save and add another': 'Enregistrer et en ajouter un autre',
  Overview: 'Vue d’ensemble',
  'Read-only': 'Lecture seule',
  'Save before you turn the page.': 'Enregistrez avant de changer de page.',
  'Leave it blank to keep it.': 'Laissez vide pour le conserver.',
  'Saved “{item}”.': '« {item} » a été enregistré.',
  'Nothing was changed.': 'Rien n’a été modifié.',
  '{label}: done.': '{label} : terminé.',
  'No rows were selected.': 'Aucune ligne n’a été sélectionnée.',
  'At most {count} rows can be changed at once.':
    'Au plus {count} lignes peuvent être modifiées à la fois.',
  Delete: 'Supprimer',
  'Delete “{item}”?': 'Supprimer « {item} » ?',
  'Delete {count} rows?': 'Supprimer {count} lignes ?',
  'Deleted “{item}”.': '« {item} » a été supprimé.',
  'Deleted {count} rows.': '{count} lignes ont été supprimées.',
  'To be deleted': 'À supprimer',
  'These go with it': 'Sera également supprimé',
  'These point to it': 'Ces lignes y font référence',
  'These stay, and lose their link to it': 'Ces lignes restent et perdent leur lien',
  'Rows that you cannot see': 'Des lignes que vous ne pouvez pas voir',
  'These stay, and point to their default row instead':
    'Ces lignes restent et pointeront vers leur ligne par défaut',
  'This also runs a trigger in the database, which may delete or change rows that are not listed here.':
    'Cela exécute aussi un déclencheur de la base de données, qui peut supprimer ou modifier des lignes absentes de cette liste.',
  'This cannot be undone.': 'Cette action est irréversible.',
  'This cannot be deleted while other rows point to it.':
    'La suppression est impossible tant que d’autres lignes y font référence.',
  'This would also delete rows that you may not delete.':
    'Cela supprimerait aussi des lignes que vous n’avez pas le droit de supprimer.',
  'Choose one of the options.': 'Choisissez l’une des options.',
  'Choose one that exists.': 'Choisissez un élément existant.',
  'Enter a whole number.': 'Saisissez un nombre entier.',
  'Enter a number from {min} to {max}.': 'Saisissez un nombre de {min} à {max}.',
  'Enter a time, such as 14:30.': 'Saisissez une heure, par exemple 14:30.',
  'Enter at most {count} characters.': 'Saisissez au plus {count} caractères.',
  'Enter at most {count} decimal places.': 'Saisissez au plus {count} décimales.',
  'This number has more digits than can be stored.':
    'Ce nombre a trop de chiffres pour être enregistré.',
  'This value is not valid.': 'Cette valeur n’est pas valide.',
  'This value is too long.': 'Cette valeur est trop longue.',
  'This value is already in use.': 'Cette valeur est déjà utilisée.',
  'This combination is already in use.': 'Cette combinaison est déjà utilisée.',
  'This conflicts with a related row.': 'Cela entre en conflit avec une ligne liée.',
  'The database does not allow this value.': 'La base de données n’accepte pas cette valeur.',
  'This would put the row out of your reach.': 'Vous n’auriez plus accès à cette ligne.',
  'Someone else changed this a moment ago. Try again.':
    'Quelqu’un d’autre vient de modifier ceci. Réessayez.',
  'Someone else has changed this to “{value}”. Save again to replace it.':
    'Quelqu’un d’autre a remplacé ceci par « {value} ». Enregistrez de nouveau pour l’écraser.',
  'Someone else has emptied this. Save again to replace it.':
    'Quelqu’un d’autre a vidé ce champ. Enregistrez de nouveau pour l’écraser.',
  'Someone else has changed a row that you removed. Save again to delete it.':
    'Quelqu’un d’autre a modifié une ligne que vous avez retirée. Enregistrez de nouveau pour la supprimer.',
  'Someone else has deleted a row that you changed. Save again to add it anew.':
    'Quelqu’un d’autre a supprimé une ligne que vous avez modifiée. Enregistrez de nouveau pour la recréer.',
  'Log in': 'Se connecter',
  'Log out': 'Se déconnecter',
  Name: 'Nom',
  Password: 'Mot de passe',
  'The name or the password is wrong.': 'Le nom ou le mot de passe est incorrect.',
  'Too many attempts. Try again in a few minutes.':
    'Trop de tentatives. Réessayez dans quelques minutes.',
  'No access': 'Accès refusé',
  'You are not allowed to do this.': 'Vous n’êtes pas autorisé à faire cela.',
  'Not found': 'Introuvable',
  'This does not exist, or has been deleted.': 'Cet élément n’existe pas ou a été supprimé.',
  'Try again shortly': 'Réessayez dans un instant',
  'The database is not answering. Try again in a moment.':
    'La base de données ne répond pas. Réessayez dans un instant.',
  'That did not work': 'Cela n’a pas fonctionné',
  'Something went wrong on the server.': 'Une erreur s’est produite sur le serveur.',
  'This address does not take such a request.': 'Cette adresse n’accepte pas ce type de requête.',
  'This is what you entered. Reload the page to send it again.':
    'Voici ce que vous avez saisi. Rechargez la page pour le renvoyer.',
  '(empty)': '(vide)',
  Filters: 'Filtres',
  'A new row needs this, but the form has no field for it. Whoever set up this admin can add one in “fields”, or set the value in “beforeSave”.':
    'Une nouvelle ligne exige cette valeur, mais le formulaire n’a pas de champ pour elle. La personne qui a configuré cette administration peut en ajouter un dans « fields » ou définir la valeur dans « beforeSave ».',
  'Your session has ended': 'Votre session a pris fin',
  'This page keeps what you entered. Log in, then come back and send it again.':
    'Cette page conserve votre saisie. Connectez-vous, puis revenez la renvoyer.',
  'Log in, then come back and reload this page to send it again.':
    'Connectez-vous, puis revenez et rechargez cette page pour renvoyer votre saisie.',
  'Log in, in a new tab': 'Se connecter dans un nouvel onglet',
  'Send again': 'Renvoyer',
  'The database does not allow this change.':
    'La base de données n’autorise pas cette modification.',
  'Another row has the same key, and would be changed too.':
    'Une autre ligne a la même clé et serait modifiée elle aussi.',
  '{label}: the database stored “{value}” instead.':
    '{label} : la base de données a enregistré « {value} » à la place.',
  'The database cannot store this exactly. It would become “{value}”.':
    'La base de données ne peut pas enregistrer cette valeur exactement. Elle deviendrait « {value} ».',
  'The table no longer has “{field}”, where you entered “{value}”. Check the form, and save again.':
    'La table n’a plus le champ « {field} », où vous aviez saisi « {value} ». Vérifiez le formulaire et enregistrez de nouveau.',
  'This seems to be another row now: “{item}” has taken the place of the one that you opened. Save again to change it.':
    'Il semble s’agir d’une autre ligne : « {item} » a pris la place de celle que vous aviez ouverte. Enregistrez de nouveau pour la modifier.',
  'This time has more digits than can be stored.':
    'Cette heure a plus de chiffres qu’il n’est possible d’en enregistrer.',
  'No time zone': 'Sans fuseau horaire',
  'Parts of this table do not work here. The database says: {reason}':
    'Certaines parties de cette table ne fonctionnent pas ici. La base de données indique : {reason}',
  'Check before you try again': 'Vérifiez avant de réessayer',
  'These rows are too large to change at once. Choose fewer.':
    'Ces lignes sont trop volumineuses pour être modifiées en une fois. Choisissez-en moins.',
  'Meanwhile, someone else changed: {labels}.':
    'Entre-temps, quelqu’un d’autre a modifié : {labels}.',
  'The application’s function “{hook}” did not answer in time.':
    'La fonction « {hook} » de l’application n’a pas répondu à temps.',
  'The application’s function “{hook}” failed.':
    'La fonction « {hook} » de l’application a échoué.',
  'The database does not allow this.': 'La base de données ne l’autorise pas.',
  'It is not known whether this was saved. Look for it in the list, in another tab, before you try again.':
    'On ne sait pas si l’enregistrement a eu lieu. Vérifiez dans la liste, dans un autre onglet, avant de réessayer.',
  'The database has changed, and this admin’s options no longer fit it: {reason}':
    'La base de données a changé, et les options de cette administration ne lui correspondent plus : {reason}',
  'The database reported an error: {reason}': 'La base de données a signalé une erreur : {reason}',
  'This table may have such rows that the admin cannot read.':
    'Cette table peut contenir de telles lignes, que l’administration ne peut pas lire.',
  'This is what you entered.': 'Voici ce que vous avez saisi.',
  'Type “{field}” again': 'Saisissez de nouveau « {field} »',
  'Separate the items with commas.': 'Séparez les éléments par des virgules.',
  'A quotation mark is not closed.': 'Un guillemet n’est pas fermé.',
  'Edit long texts': 'Modifier les textes longs',
  'A new row needs this, but you may not list the rows to choose from.':
    'Une nouvelle ligne a besoin de cette valeur, mais vous n’avez pas le droit de lister les lignes proposées.',
};
