-- A reseller's subscription to OCTO notifications is a webhook action.
ALTER TABLE "Action"
  ADD COLUMN "subscriberId" UUID,
  ADD COLUMN "notificationTypes" TEXT[] DEFAULT ARRAY[]::TEXT[];
